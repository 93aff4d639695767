//! What `chr!` implements for a `#[serde]` program.

use std::any::type_name;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserializer, Serializer};

use super::Value;
use super::interning::Interned;
use crate::Program;
use crate::store::{Arguments, Table, TableId};
use crate::support::Pack;

/// A program marked `#[serde]`.
#[diagnostic::on_unimplemented(
    message = "the program `{Self}` cannot be saved",
    note = "write `#[serde]` before `program` in its `chr!` block"
)]
pub trait SavedProgram: Program {
    /// The constraints, without the mirrors that deriving rules read.
    const SAVED_TABLES: &'static [SavedTable];
    /// The rules, by their ids.
    const SAVED_RULES: &'static [SavedRule];

    /// Gives `visitor` the types of one of [`Self::SAVED_TABLES`].
    fn visit<V: TableVisitor<Self::Tables>>(table: TableId, visitor: V) -> V::Output;
}

/// What saving needs to know of a constraint.
pub struct SavedTable {
    /// Its table.
    pub id: TableId,
    /// The name of the program that declares it.
    pub block: &'static str,
    /// Whether it is under `#[serde(by_name)]`.
    pub is_by_name: bool,
}

/// What saving needs to know of a rule.
pub struct SavedRule {
    /// The table of each head. There is none for a rule that derives.
    pub heads: &'static [TableId],
    /// Whether it removes none of them.
    pub keeps_all: bool,
    /// Whether it is under `#[serde(by_name)]`.
    pub is_by_name: bool,
}

/// The way to one of the tables `T`, to read and to change.
pub type Access<T, A> = (fn(&T) -> &Table<A>, fn(&mut T) -> &mut Table<A>);

/// Work on one of the tables `T` that depends on its argument types.
pub trait TableVisitor<T> {
    /// The result.
    type Output;

    /// Does the work.
    fn visit<A: Arguments + Clone, C: Codec<A>>(
        self,
        codec: C,
        table: Access<T, A>,
    ) -> Self::Output;
}

/// Writes and reads the arguments `A`, as a tuple.
#[expect(clippy::missing_errors_doc, reason = "they are those of the format")]
pub trait Codec<A> {
    /// The name of each type.
    fn types() -> Vec<&'static str>;
    /// Writes them.
    fn write<S: Serializer>(args: &A, to: S) -> Result<S::Ok, S::Error>;
    /// Reads them.
    fn read<'de, D: Deserializer<'de>>(from: D) -> Result<A, D::Error>;
}

/// Arguments that a `#[serde]` block declares. Only that block may be able to name their types.
#[diagnostic::on_unimplemented(
    message = "the constraints of this program cannot be saved",
    note = "turn on the feature of its crate that marks it `#[serde]`"
)]
pub trait SavedArguments: Sized {
    /// Their codec.
    fn codec() -> impl Codec<Self>;
}

/// Stands for the type of one argument.
pub trait Field {
    /// That type.
    type Type: Value;
}

impl<T: Value> Field for PhantomData<T> {
    type Type = T;
}

/// Checks a declared type. Its result demands nothing more, so rustc reports it here alone.
#[must_use]
pub fn field<T: Value>() -> impl Field<Type = T> {
    PhantomData
}

/// The codec of a tuple of [`Field`]s.
pub fn codec<A, F: Codec<A>>(fields: F) -> impl Codec<A> {
    fields
}

/// Checks the type of a context.
pub const fn is_value<T: Value>() {}

struct Fields<T>(PhantomData<T>);

macro_rules! codecs {
    ([$($ty:ident $at:tt)*] $($next:ident $position:tt $($rest:tt)*)?) => {
        impl<A: Pack<($($ty::Type,)*)>, $($ty: Field),*> Codec<A> for ($($ty,)*) {
            fn types() -> Vec<&'static str> {
                vec![$(type_name::<$ty::Type>()),*]
            }

            fn write<S: Serializer>(args: &A, to: S) -> Result<S::Ok, S::Error> {
                let mut tuple = to.serialize_tuple(<[usize]>::len(&[$($at),*]))?;
                $(tuple.serialize_element(&args.fields().$at)?;)*
                tuple.end()
            }

            fn read<'de, D: Deserializer<'de>>(from: D) -> Result<A, D::Error> {
                let fields = Fields::<($($ty::Type,)*)>(PhantomData);
                from.deserialize_tuple(<[usize]>::len(&[$($at),*]), fields).map(A::pack)
            }
        }

        impl<'de, $($ty: Value),*> Visitor<'de> for Fields<($($ty,)*)> {
            type Value = ($($ty,)*);

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("all the arguments of a constraint")
            }

            fn visit_seq<S: SeqAccess<'de>>(self, mut items: S) -> Result<Self::Value, S::Error> {
                Ok(($(
                    items.next_element::<Interned<$ty>>()?.ok_or_else(|| Error::invalid_length($at, &self))?.0,
                )*))
            }
        }

        more_codecs!([$($ty $at)*] $($next $position $($rest)*)?);
    };
}

macro_rules! more_codecs {
    ([$($known:tt)*]) => {};
    ([$($known:tt)*] $next:ident $position:tt $($rest:tt)*) => {
        codecs!([$($known)* $next $position] $($rest)*);
    };
}

#[expect(
    unused_mut,
    unused_variables,
    reason = "for a constraint without arguments"
)]
const _: () = {
    codecs!([]
        T0 0 T1 1 T2 2 T3 3 T4 4 T5 5 T6 6 T7 7 T8 8 T9 9 T10 10 T11 11 T12 12 T13 13 T14 14 T15 15
        T16 16 T17 17 T18 18 T19 19 T20 20 T21 21 T22 22 T23 23 T24 24 T25 25 T26 26 T27 27 T28 28
        T29 29 T30 30 T31 31
    );
};
