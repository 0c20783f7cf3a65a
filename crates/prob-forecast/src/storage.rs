//! What the stored formats share.

use serde::{Deserialize, Serialize};

const NEWEST: u32 = 1;

/// The `format_version` field: written as the newest, and checked when read.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "u32", into = "u32")]
pub(crate) struct Version;

impl From<Version> for u32 {
    fn from(_: Version) -> Self {
        NEWEST
    }
}

impl TryFrom<u32> for Version {
    type Error = vre_core::Error;

    fn try_from(found: u32) -> vre_core::Result<Self> {
        vre_core::check::format_version("model", found, NEWEST).map(|()| Self)
    }
}

/// Stores `$model` as `$stored`, which has `fn of(&$model) -> Self` and
/// `fn load(self) -> Result<$model>`.
macro_rules! store_as {
    ($model:ty, $stored:ident) => {
        impl serde::Serialize for $model {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serde::Serialize::serialize(&$stored::of(self), serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $model {
            fn deserialize<D: serde::Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
                let stored: $stored = serde::Deserialize::deserialize(source)?;
                stored.load().map_err(serde::de::Error::custom)
            }
        }
    };
}

pub(crate) use store_as;
