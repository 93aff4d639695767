//! Large programs for the build-time measurement.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// Each group of rules declares four constraints and also calls those of earlier groups.
const RULES_PER_GROUP: usize = 10;

const DECLARATIONS: &str = "
    constraint num$G(key: i64, value: i64);
    constraint link$G(from: i64, to: i64, weight: i64);
    constraint rel$G(x: Term, y: Term);
    constraint ask$G(key: i64, answer: Term);
";

/// `$G` is the rule's group, `$E` an earlier or the same group, `$K` a constant of this rule alone.
/// Every shape has a guard, so that no rule hides a later one from the code generator.
const SHAPES: [&str; 12] = [
    "num$G(k, v) <=> v > $K, k % 7 == 3 | num$E(k + 1, v - $K)",
    "num$G(k, v) / num$G(k, w) <=> v + $K < w | link$G(v, w, k)",
    "link$G(a, b, v), link$G(b, c, w) ==> v + w == $K | link$G(a, c, v + w)",
    "num$G(a, v), link$E(a, b, w) / num$G(b, d) <=> v + w + $K < d | num$G(b, v + w)",
    "ask$G(k, x), num$E(k, v) <=> v > $K | x = { v }",
    "rel$G(x, y), rel$E(y, x), num$G($K, v) <=> v > 0 | x = y",
    "rel$G(pair(x, $K), [y | rest]) <=> x != y | rel$E(x, y), rel$G(x, rest)",
    "rel$G(x, y), ask$G(k, y) ==> k == $K | fresh z, rel$E(x, z), ask$G(k + 1, z)",
    "link$G(a, b, w) <=> w == $K | if a < b { num$G(a, b) } else { link$E(b, a, 0) }",
    "num$G(k, v) ==> v == $K, absent link$G(k, _, _) | for i in 0..3 { link$G(k, i, v + 1) }",
    "link$G(a, b, _), num$G(a, v), num$E(b, w) / ask$G(v, x) <=> w == $K | rel$G(x, at({ a }, { b }))",
    "ask$G(k, x) / ask$G(k, y) <=> k > $K | x = y",
];

/// The `main.rs` of a program with about `rules` rules, in whole groups of ten.
///
/// It tells every constraint, so the linker can drop none of the rules.
#[must_use]
pub fn program(rules: usize) -> String {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let (mut block, mut tells) = (String::new(), String::new());
    for group in 0..rules / RULES_PER_GROUP {
        let in_group = |text: &str| text.replace("$G", &group.to_string());
        block += &in_group(DECLARATIONS);
        for number in group * RULES_PER_GROUP..(group + 1) * RULES_PER_GROUP {
            // Taking the shapes in turn gives programs of all sizes the same mix.
            let rule = in_group(SHAPES[number % SHAPES.len()])
                .replace(
                    "$E",
                    &(random.next_u32() as usize % (group + 1)).to_string(),
                )
                .replace("$K", &(100 + number).to_string());
            block.extend(["    r", &number.to_string(), " @ ", &rule, ";\n"]);
        }
        tells += &in_group(
            "    solver.tell(Large::num$G(n, n))?;
    solver.tell(Large::link$G(n, n + 1, n))?;
    solver.tell(Large::rel$G(&x, &y))?;
    solver.tell(Large::ask$G(n, &y))?;
",
        );
    }
    format!(
        "use chr_runtime::{{Solver, Term, chr}};

chr! {{
    program Large;
{block}}}

fn main() -> Result<(), Box<dyn std::error::Error>> {{
    let n = std::hint::black_box(1);
    let mut solver = Solver::<Large>::new();
    let (x, y): (Term, Term) = (solver.fresh(), solver.fresh());
{tells}    print!(\"{{}}\", solver.store());
    Ok(())
}}
"
    )
}
