//! What the processor can do. Holding a token proves that its instructions exist.
#![allow(
    unsafe_code,
    reason = "code for an instruction set is called after detecting it"
)]

#[cfg(target_arch = "x86_64")]
use std::sync::LazyLock;

/// `ALG_AVX512=off` in the environment runs the kernels that most laptops have, and
/// `ALG_VECTORS=off` only the portable ones.
#[cfg(target_arch = "x86_64")]
fn is_switched_off(feature: &str) -> bool {
    let is_off = |variable| std::env::var_os(variable).is_some_and(|value| value == "off");
    is_off("ALG_VECTORS") || (feature.starts_with("avx512") && is_off("ALG_AVX512"))
}

/// Declares the token of an instruction set.
macro_rules! instruction_set {
    ($(#[$doc:meta])* $name:ident: $($feature:tt),+) => {
        $(#[$doc])*
        #[cfg(target_arch = "x86_64")]
        #[derive(Clone, Copy, Debug)]
        pub struct $name(());

        #[cfg(target_arch = "x86_64")]
        impl $name {
            #[inline]
            pub fn detect() -> Option<Self> {
                static IS_USABLE: LazyLock<bool> = LazyLock::new(|| {
                    $(is_x86_feature_detected!($feature) && !is_switched_off($feature))&&+
                });
                IS_USABLE.then_some(Self(()))
            }

            /// As [`Self::detect`], and says that a kernel goes untested without it.
            #[cfg(test)]
            pub fn for_test(kernel: &str) -> Option<Self> {
                use std::io::Write;
                if Self::detect().is_none() {
                    // The test harness would hide what `eprintln!` writes.
                    let wanted = stringify!($name);
                    _ = writeln!(std::io::stderr(), "skipped: the {kernel} kernel needs {wanted}");
                }
                Self::detect()
            }

            /// Runs `work`. Whatever is inlined into it is compiled for these instructions.
            #[inline(always)]
            pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
                $(#[target_feature(enable = $feature)])+
                fn enabled<R>(work: impl FnOnce() -> R) -> R {
                    work()
                }
                // SAFETY: only `detect` makes a token, after finding each of these features.
                unsafe { enabled(work) }
            }
        }
    };
}

instruction_set! {
    /// 256-bit integer vectors.
    Avx2: "avx2", "bmi1", "bmi2", "popcnt"
}

instruction_set! {
    /// 512-bit vectors with 52-bit and 16-bit multiply-adds (IFMA and VNNI).
    Avx512: "avx512f", "avx512bw", "avx512dq", "avx512vl", "avx512ifma", "avx512vnni", "bmi1", "bmi2", "popcnt"
}

instruction_set! {
    /// 512-bit vectors with byte permutations and products of bit matrices.
    Gfni: "avx512f", "avx512vbmi", "gfni"
}

instruction_set! {
    /// Carry-less multiplication of words.
    Clmul: "pclmulqdq"
}

/// Runs `work`, whose inlined loops are compiled for the widest vectors that this processor has.
#[inline(always)]
pub fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if let Some(cpu) = Avx512::detect() {
        return cpu.run(work);
    } else if let Some(cpu) = Avx2::detect() {
        return cpu.run(work);
    }
    for_speed(work)
}

/// Runs `work`, whose inlined loops are compiled for speed even in the WebAssembly module, where all
/// else is compiled for size.
#[cfg_attr(not(for_download), inline(always))]
#[cfg_attr(for_download, inline(never), optimize(speed))]
pub fn for_speed<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// Starts to fetch a small block that will be needed soon.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn prefetch(block: super::Block<u64>) {
    use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
    for row in block.each_row() {
        for entry in row.iter().step_by(8).chain(row.last()) {
            // SAFETY: every x86-64 processor has SSE, and a prefetch changes no memory.
            unsafe { _mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(entry).cast()) }
        }
    }
}
