//! A compact text form for interfaces, which travel between macros as a string literal.

pub trait Wire: Sized {
    fn write(&self, out: &mut String);
    fn read(input: &mut &str) -> Option<Self>;
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Wire for $number {
            fn write(&self, out: &mut String) {
                out.extend([self.to_string().as_str(), " "]);
            }

            fn read(input: &mut &str) -> Option<Self> {
                let (word, rest) = input.split_once(' ')?;
                *input = rest;
                word.parse().ok()
            }
        }
    )*};
}

numbers!(u64, usize, bool);

impl Wire for String {
    fn write(&self, out: &mut String) {
        self.len().write(out);
        out.push_str(self);
    }

    fn read(input: &mut &str) -> Option<Self> {
        let length = usize::read(input)?;
        let (text, rest) = input.split_at_checked(length)?;
        *input = rest;
        Some(text.to_owned())
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn write(&self, out: &mut String) {
        self.len().write(out);
        for item in self {
            item.write(out);
        }
    }

    fn read(input: &mut &str) -> Option<Self> {
        (0..usize::read(input)?).map(|_| T::read(input)).collect()
    }
}

impl<T: Wire> Wire for Option<T> {
    fn write(&self, out: &mut String) {
        self.is_some().write(out);
        if let Some(item) = self {
            item.write(out);
        }
    }

    fn read(input: &mut &str) -> Option<Self> {
        if bool::read(input)? {
            T::read(input).map(Some)
        } else {
            Some(None)
        }
    }
}

/// Defines structs that go over the wire field by field.
macro_rules! wire_structs {
    ($($(#[$meta:meta])* pub struct $name:ident { $($(#[$doc:meta])* pub $field:ident: $ty:ty,)* })*) => {$(
        $(#[$meta])*
        #[derive(Clone)]
        pub struct $name { $($(#[$doc])* pub $field: $ty,)* }

        impl Wire for $name {
            fn write(&self, out: &mut String) {
                $(self.$field.write(out);)*
            }

            fn read(input: &mut &str) -> Option<Self> {
                Some(Self { $($field: Wire::read(input)?,)* })
            }
        }
    )*};
}

/// Defines an enum without fields that goes over the wire as a number.
macro_rules! wire_enum {
    (pub enum $name:ident { $($variant:ident),* }) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum $name { $($variant),* }

        impl Wire for $name {
            fn write(&self, out: &mut String) {
                (*self as usize).write(out);
            }

            fn read(input: &mut &str) -> Option<Self> {
                [$(Self::$variant),*].get(usize::read(input)?).copied()
            }
        }
    };
}

pub(super) use {wire_enum, wire_structs};
