//! The objects of a lock file, whose keys are left out where they say nothing.

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Defines an object whose keys after the `;` are left out where they have their default.
macro_rules! object {
    ($name:ident { $($key:ident: $ty:ty),*; $($optional:ident $(as $spelling:literal)?: $optional_ty:ty,)* }) => {
        #[derive(Serialize, Deserialize, PartialEq)]
        #[serde(deny_unknown_fields)]
        pub(super) struct $name {
            $(pub $key: $ty,)*
            $(
                #[serde(default, skip_serializing_if = "is_default" $(, rename = $spelling)?)]
                pub $optional: $optional_ty,
            )*
        }
    };
}

pub(super) use object;
