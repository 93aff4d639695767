//! Reading contingent PDDL.

mod action;
mod atoms;
mod formulas;
mod initial;
mod sections;
pub mod syntax;
pub mod tree;
mod typed_list;
mod unsupported;
pub mod vocabulary;

pub use initial::hidden_file;
use rustc_hash::FxHashSet;

use crate::{Error, Source};
use formulas::Scope;
use sections::{Kind, Sections};
use syntax::{Definition, Schema};
use vocabulary::Vocabulary;

/// The name in `(:domain ..)` is not compared with the domain's: published problems get it wrong.
pub fn read<'s>(domain: &'s Source, problem: &'s Source) -> Result<Definition<'s>, Error> {
    let domain_trees = tree::parse(domain)?;
    let domain = Sections::find(domain, &domain_trees, Kind::Domain)?;
    let problem_trees = tree::parse(problem)?;
    let problem = Sections::find(problem, &problem_trees, Kind::Problem)?;
    for (_, requirements) in domain
        .all(":requirements")
        .chain(problem.all(":requirements"))
    {
        unsupported::check_requirements(requirements)?;
    }

    let mut vocabulary = declarations(&domain, &problem)?;
    let schemas = schemas(&domain, &mut vocabulary)?;
    let (_, init) = problem.only(":init")?.form().unwrap_or_default();
    let init = initial::init(init, &mut vocabulary)?;
    let [goal] = problem.only(":goal")?.operands()?;
    let goal = (goal.place, Scope::new(&mut vocabulary).condition(goal)?);
    let hidden = problem
        .all(":hidden")
        .map(|(section, contents)| initial::hidden(section, contents, &vocabulary))
        .collect::<Result<_, _>>()?;
    Ok(Definition {
        name: problem.name.to_owned(),
        vocabulary,
        schemas,
        init,
        goal,
        hidden,
    })
}

fn declarations(domain: &Sections, problem: &Sections) -> Result<Vocabulary, Error> {
    let mut vocabulary = Vocabulary::new();
    for (_, types) in domain.all(":types") {
        vocabulary.declare_types(types)?;
    }
    for (_, predicates) in domain.all(":predicates") {
        vocabulary.declare_predicates(predicates)?;
    }
    for (_, objects) in domain.all(":constants").chain(problem.all(":objects")) {
        vocabulary.declare_objects(objects)?;
    }
    Ok(vocabulary)
}

fn schemas<'s>(
    domain: &Sections<'_, 's>,
    vocabulary: &mut Vocabulary,
) -> Result<Vec<Schema<'s>>, Error> {
    let mut names = FxHashSet::default();
    let read = |(section, contents)| {
        let schema = action::read(section, contents, vocabulary)?;
        if !names.insert(schema.name.clone()) {
            let cause = format!("the action `{}` is declared twice", schema.name);
            return Err(schema.place.mistake(cause));
        }
        Ok(schema)
    };
    domain.all(":action").map(read).collect()
}
