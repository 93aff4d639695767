//! A checksum of values as `serde` sees them, so it is the same in every format. It is part of
//! format 1, and must not change.

use serde::ser::{self, Serialize, Serializer};

use super::Error;

fn mix(state: u64, word: u64) -> u64 {
    let state = (state.rotate_left(23) ^ word).wrapping_add(0x9e37_79b9_7f4a_7c15);
    let state = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let state = (state ^ (state >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    state ^ (state >> 31)
}

fn of_bytes(bytes: &[u8]) -> u64 {
    bytes.iter().fold(1, |sum, byte| mix(sum, (*byte).into()))
}

#[derive(Clone, Copy, Default)]
pub(super) struct Checksum(u64);

impl Checksum {
    pub fn add(&mut self, value: &impl Serialize) -> Result<(), Error> {
        self.0 = mix(self.0, value.serialize(Summing { is_ordered: true })?);
        Ok(())
    }

    /// For users' values, where a sequence may be a hash set that loads in another order.
    pub fn add_unordered(&mut self, value: &impl Serialize) -> Result<(), Error> {
        self.0 = mix(self.0, value.serialize(Summing { is_ordered: false })?);
        Ok(())
    }

    /// It is short enough to pass through any tool that reads JSON.
    pub fn finish(self) -> u32 {
        (self.0 >> 32) as u32
    }
}

#[derive(Clone, Copy)]
struct Summing {
    /// Whether the order in a sequence counts. That in a tuple always does, and in a map never.
    is_ordered: bool,
}

struct Parts {
    summing: Summing,
    is_ordered: bool,
    sum: u64,
    key: u64,
}

impl Summing {
    fn parts(self, variant: &str, is_ordered: bool) -> Parts {
        Parts {
            summing: self,
            is_ordered,
            sum: of_bytes(variant.as_bytes()),
            key: 0,
        }
    }
}

impl Parts {
    fn add(&mut self, key: u64, value: &(impl Serialize + ?Sized)) -> Result<(), Error> {
        let part = mix(key, value.serialize(self.summing)?);
        self.sum = if self.is_ordered {
            mix(self.sum, part)
        } else {
            self.sum.wrapping_add(part)
        };
        Ok(())
    }
}

/// Methods of a serializer that cannot fail, and return an `$output`.
macro_rules! infallible {
    ($this:ident -> $output:ty; $($method:ident($($parameter:tt: $ty:ty),*) => $result:expr;)*) => {$(
        fn $method($this, $($parameter: $ty),*) -> Result<$output, Error> {
            Ok($result)
        }
    )*};
}

impl Serializer for Summing {
    type Ok = u64;
    type Error = Error;
    type SerializeSeq = Parts;
    type SerializeTuple = Parts;
    type SerializeTupleStruct = Parts;
    type SerializeTupleVariant = Parts;
    type SerializeMap = Parts;
    type SerializeStruct = Parts;
    type SerializeStructVariant = Parts;

    infallible! {
        self -> u64;
        serialize_bool(value: bool) => value.into();
        serialize_i8(value: i8) => i64::from(value).cast_unsigned();
        serialize_i16(value: i16) => i64::from(value).cast_unsigned();
        serialize_i32(value: i32) => i64::from(value).cast_unsigned();
        serialize_i64(value: i64) => value.cast_unsigned();
        serialize_i128(value: i128) => of_bytes(&value.to_le_bytes());
        serialize_u8(value: u8) => value.into();
        serialize_u16(value: u16) => value.into();
        serialize_u32(value: u32) => value.into();
        serialize_u64(value: u64) => value;
        serialize_u128(value: u128) => of_bytes(&value.to_le_bytes());
        // A text format may not give back the last digit.
        serialize_f32(_: f32) => 0;
        serialize_f64(_: f64) => 0;
        serialize_char(value: char) => value.into();
        serialize_str(value: &str) => of_bytes(value.as_bytes());
        serialize_bytes(value: &[u8]) => of_bytes(value);
        serialize_none() => mix(0, 0);
        serialize_unit() => mix(0, 0);
        serialize_unit_struct(_: &'static str) => mix(0, 0);
        serialize_unit_variant(_: &'static str, _: u32, name: &'static str) => of_bytes(name.as_bytes());
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<u64, Error> {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Result<u64, Error> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        value: &T,
    ) -> Result<u64, Error> {
        Ok(mix(of_bytes(name.as_bytes()), value.serialize(self)?))
    }

    infallible! {
        self -> Parts;
        serialize_seq(_: Option<usize>) => self.parts("", self.is_ordered);
        serialize_tuple(_: usize) => self.parts("", true);
        serialize_tuple_struct(_: &'static str, _: usize) => self.parts("", true);
        serialize_tuple_variant(_: &'static str, _: u32, name: &'static str, _: usize) => self.parts(name, true);
        serialize_map(_: Option<usize>) => self.parts("", false);
        serialize_struct(_: &'static str, _: usize) => self.parts("", false);
        serialize_struct_variant(_: &'static str, _: u32, name: &'static str, _: usize) => self.parts(name, false);
    }
}

macro_rules! compounds {
    ($($kind:ident::$method:ident($($name:ident)?),)*) => {$(
        impl ser::$kind for Parts {
            type Ok = u64;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($name: &'static str,)? value: &T) -> Result<(), Error> {
                self.add(0 $(| of_bytes($name.as_bytes()))?, value)
            }

            fn end(self) -> Result<u64, Error> {
                Ok(self.sum)
            }
        }
    )*};
}

compounds! {
    SerializeSeq::serialize_element(),
    SerializeTuple::serialize_element(),
    SerializeTupleStruct::serialize_field(),
    SerializeTupleVariant::serialize_field(),
    SerializeStruct::serialize_field(name),
    SerializeStructVariant::serialize_field(name),
}

impl ser::SerializeMap for Parts {
    type Ok = u64;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        self.key = key.serialize(self.summing)?;
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.add(self.key, value)
    }

    fn end(self) -> Result<u64, Error> {
        Ok(self.sum)
    }
}
