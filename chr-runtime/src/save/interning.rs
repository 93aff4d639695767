//! Reads values that have a `&'static str` anywhere inside from data that does not last.

use std::any::type_name;
use std::collections::BTreeSet;
use std::fmt;
use std::marker::PhantomData;
use std::sync::{Mutex, PoisonError};

use serde::de::{self, DeserializeSeed, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::Value;

fn intern(text: &str) -> &'static str {
    static TEXTS: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut texts = TEXTS.lock().unwrap_or_else(PoisonError::into_inner);
    texts.get(text).copied().unwrap_or_else(|| {
        let text = &*text.to_owned().leak();
        texts.insert(text);
        text
    })
}

/// A [`Value`] that can be read from any data.
#[derive(Serialize)]
#[serde(transparent)]
pub(super) struct Interned<T>(pub T);

impl<'de, T: Value> Deserialize<'de> for Interned<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        T::deserialize(Source(from, PhantomData)).map(Self)
    }
}

/// Presents a source of `'de` data as one of `'static` data.
struct Source<'de, T>(T, PhantomData<&'de ()>);

/// Presents a reader of `'static` data as one of any data.
struct Reader<T>(T);

macro_rules! requests {
    ($($method:ident($($parameter:ident: $ty:ty),*))*) => {$(
        fn $method<V: Visitor<'static>>(self, $($parameter: $ty,)* visitor: V) -> Result<V::Value, Self::Error> {
            self.0.$method($($parameter,)* Reader(visitor))
        }
    )*};
}

impl<'de, D: Deserializer<'de>> Deserializer<'static> for Source<'de, D> {
    type Error = D::Error;

    requests! {
        deserialize_any() deserialize_ignored_any() deserialize_identifier() deserialize_bool()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_f32() deserialize_f64() deserialize_char() deserialize_str()
        deserialize_string() deserialize_bytes() deserialize_byte_buf() deserialize_option()
        deserialize_unit() deserialize_seq() deserialize_map()
        deserialize_unit_struct(name: &'static str)
        deserialize_newtype_struct(name: &'static str)
        deserialize_tuple(length: usize)
        deserialize_tuple_struct(name: &'static str, length: usize)
        deserialize_struct(name: &'static str, fields: &'static [&'static str])
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }

    fn is_human_readable(&self) -> bool {
        self.0.is_human_readable()
    }
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'static> for Source<'de, A> {
    type Error = A::Error;

    fn next_element_seed<T: DeserializeSeed<'static>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, A::Error> {
        self.0.next_element_seed(Reader(seed))
    }

    fn size_hint(&self) -> Option<usize> {
        self.0.size_hint()
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'static> for Source<'de, A> {
    type Error = A::Error;

    fn next_key_seed<T: DeserializeSeed<'static>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, A::Error> {
        self.0.next_key_seed(Reader(seed))
    }

    fn next_value_seed<T: DeserializeSeed<'static>>(
        &mut self,
        seed: T,
    ) -> Result<T::Value, A::Error> {
        self.0.next_value_seed(Reader(seed))
    }
}

impl<'de, A: EnumAccess<'de>> EnumAccess<'static> for Source<'de, A> {
    type Error = A::Error;
    type Variant = Source<'de, A::Variant>;

    fn variant_seed<T: DeserializeSeed<'static>>(
        self,
        seed: T,
    ) -> Result<(T::Value, Self::Variant), A::Error> {
        let (name, variant) = self.0.variant_seed(Reader(seed))?;
        Ok((name, Source(variant, PhantomData)))
    }
}

impl<'de, A: VariantAccess<'de>> VariantAccess<'static> for Source<'de, A> {
    type Error = A::Error;

    requests! { tuple_variant(length: usize) struct_variant(fields: &'static [&'static str]) }

    fn unit_variant(self) -> Result<(), A::Error> {
        self.0.unit_variant()
    }

    fn newtype_variant_seed<T: DeserializeSeed<'static>>(
        self,
        seed: T,
    ) -> Result<T::Value, A::Error> {
        self.0.newtype_variant_seed(Reader(seed))
    }
}

impl<'de, T: DeserializeSeed<'static>> DeserializeSeed<'de> for Reader<T> {
    type Value = T::Value;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<T::Value, D::Error> {
        self.0.deserialize(Source(from, PhantomData))
    }
}

macro_rules! values {
    ($($method:ident($($ty:ty as $value:ident)?))*) => {$(
        fn $method<E: de::Error>(self $(, $value: $ty)?) -> Result<V::Value, E> {
            self.0.$method($($value)?)
        }
    )*};
}

macro_rules! sources {
    ($($method:ident($kind:ident))*) => {$(
        fn $method<S: $kind<'de>>(self, source: S) -> Result<V::Value, S::Error> {
            self.0.$method(Source(source, PhantomData))
        }
    )*};
}

impl<'de, V: Visitor<'static>> Visitor<'de> for Reader<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<V::Value, E> {
        // Text that is copied or parsed is not kept. A `TypeId` cannot be had for any visitor.
        if type_name::<V::Value>() == type_name::<&str>() {
            self.0.visit_borrowed_str(intern(text))
        } else {
            self.0.visit_str(text)
        }
    }

    values! {
        visit_i8(i8 as n) visit_i16(i16 as n) visit_i32(i32 as n) visit_i64(i64 as n)
        visit_u8(u8 as n) visit_u16(u16 as n) visit_u32(u32 as n) visit_u64(u64 as n)
        visit_i128(i128 as n) visit_u128(u128 as n) visit_f32(f32 as n) visit_f64(f64 as n)
        visit_bool(bool as truth) visit_char(char as letter) visit_none() visit_unit()
        visit_bytes(&[u8] as bytes) visit_byte_buf(Vec<u8> as bytes)
    }

    sources! {
        visit_some(Deserializer) visit_newtype_struct(Deserializer)
        visit_seq(SeqAccess) visit_map(MapAccess) visit_enum(EnumAccess)
    }
}
