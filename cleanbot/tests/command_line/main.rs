//! The `cleanbot` command, from outside.

mod errors;
mod input;
mod output;
mod reasoning;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{fs, thread};

use serde_json::Value;

struct Run {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Run {
    /// The JSON result without its time.
    fn result(&self) -> Value {
        assert_eq!(self.code, Some(0), "{}", self.stderr);
        let mut result: Value = self.stdout.parse().unwrap();
        let seconds = result.as_object_mut().unwrap().remove("seconds").unwrap();
        assert!(seconds.as_f64().unwrap() > 0.0);
        result
    }
}

fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cleanbot"));
    for variable in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
        command.env_remove(variable);
    }
    command.args(args).stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn finish(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = thread::scope(|scope| {
        // The command may refuse the input before it has all of it.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    Run {
        code: output.status.code(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn cleanbot(args: &[&str]) -> Run {
    finish(&mut command(args), b"")
}

fn recorded(name: &str) -> Value {
    let text = fs::read_to_string(format!("floors/{name}.json")).unwrap();
    text.parse().unwrap()
}

/// A path for a test's own file, which does not exist yet.
fn scratch(name: &str) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::remove_file(&path).ok();
    path.to_str().unwrap().to_owned()
}
