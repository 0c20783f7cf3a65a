//! Run-time choice of vector instructions.

/// Runs `work` as compiled for the widest vectors that this processor has.
///
/// Only what is inlined gains, so mark the closure and its hot callees
/// `#[inline(always)]`. The `FnOnce` bound matters too: any other kind of
/// closure is called through a shim that the compiler does not inline.
#[inline(always)]
pub(crate) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}
