//! The version mark of the stored formats.

/// Stored as `1`. Any other number fails as soon as it is read, so a newer file
/// is refused for its version and not for a field that this release lacks.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
#[serde(try_from = "u32", into = "u32")]
pub(crate) struct FormatVersion;

const NEWEST: u32 = 1;

impl TryFrom<u32> for FormatVersion {
    type Error = vre_core::Error;

    fn try_from(found: u32) -> vre_core::Result<Self> {
        vre_core::check::format_version("scheduling data", found, NEWEST).map(|()| Self)
    }
}

impl From<FormatVersion> for u32 {
    fn from(_: FormatVersion) -> Self {
        NEWEST
    }
}
