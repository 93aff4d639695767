//! What users see of a mistake. After a deliberate change, run with `TRYBUILD=overwrite` and
//! read the difference.

#[test]
fn errors_and_warnings() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/ui/names.rs");
    cases.compile_fail("tests/ui/syntax.rs");
    cases.compile_fail("tests/ui/includes.rs");
    cases.compile_fail("tests/ui/saving.rs");
    // rustc words these, and each release a little differently.
    if rustversion::cfg!(stable(1.95)) {
        cases.compile_fail("tests/ui/bounds.rs");
        cases.compile_fail("tests/ui/changes.rs");
        cases.compile_fail("tests/ui/derived.rs");
        cases.compile_fail("tests/ui/looks.rs");
        cases.compile_fail("tests/ui/types.rs");
        cases.compile_fail("tests/ui/unresolved.rs");
        cases.compile_fail("tests/ui/warnings.rs");
    }
}
