use chr_runtime::{ErrorKind, Goal, Limits, Solver, Term, chr, fd};

chr! {
    program Choices;

    constraint coin, natural, side(name: &str), number(n: u32), below(n: u32);

    coin    @ coin <=> either { side("heads") } or { side("tails") };
    natural @ natural <=> choose n in 0.., number(n);
    differ  @ side(s), side(s) <=> fail;
    below   @ below(most), number(n) ==> n >= most | fail;
}

#[test]
fn tell_takes_the_first_solution_and_commits_to_it() {
    let mut solver = Solver::<Choices>::new();
    solver
        .tell([Choices::coin(), Choices::side("heads")])
        .unwrap();
    assert_eq!(
        solver.store().side().collect::<Vec<_>>(),
        ["tails", "heads"]
    );

    let mut solver = Solver::<Choices>::new();
    solver.tell(Choices::coin()).unwrap();
    assert_eq!(
        solver.tell(Choices::side("heads")).unwrap_err().rule(),
        Some("differ")
    );
}

#[test]
fn solutions_are_lazy_and_leave_the_store_as_it_was() {
    let mut solver = Solver::<Choices>::new();
    let numbers = solver.solutions(Choices::natural(), |s| {
        s.store().number().collect::<Vec<_>>()
    });
    assert_eq!(
        numbers.take(3).flatten().collect::<Vec<_>>(),
        [[0], [1], [2]]
    );
    assert_eq!(solver.store().to_string(), "");
    assert_eq!(
        solver.solutions(vec![Choices::coin(); 3], |_| ()).count(),
        0
    );
}

#[test]
fn a_limit_is_the_last_item() {
    let mut solver = Solver::<Choices>::new();
    solver.set_limits(Limits::new().steps(50));
    let found = solver.solutions([Choices::below(40), Choices::natural()], |_| ());
    let found: Vec<_> = found
        .map(|item| item.map_err(|error| error.kind()))
        .collect();
    assert_eq!(
        found,
        [vec![Ok(()); 40], vec![Err(ErrorKind::StepLimit)]].concat()
    );
    assert_eq!(solver.store().to_string(), "");
}

#[test]
#[expect(
    clippy::many_single_char_names,
    reason = "they are the letters of the puzzle"
)]
fn labelling_from_rust_finds_send_more_money() {
    let mut solver = Solver::<Choices>::new();
    let letters = solver.fresh_array();
    let [s, e, n, d, m, o, r, y] = &letters;
    for letter in &letters {
        solver.tell(fd!(letter in 0..=9)).unwrap();
    }
    solver
        .tell(fd!(
            all_different(letters),
            s != 0,
            m != 0,
            1000 * (s + m) + 100 * (e + o) + 10 * (n + r) + d + e
                == 10000 * m + 1000 * o + 100 * n + 10 * e + y
        ))
        .unwrap();
    let all = solver.solutions(Goal::label(&letters), |s| {
        s.resolve(&Term::list(&letters)).to_string()
    });
    assert_eq!(all.flatten().collect::<Vec<_>>(), ["[9,5,6,7,1,0,8,2]"]);
}
