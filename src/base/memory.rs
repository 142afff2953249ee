//! Large vectors that are quick to fill.
//!
//! Linux hands out memory in pages of 4 kB as they are first written, at about a millisecond for each megabyte. Pages
//! of 2 MB cost a sixth of that, but many systems give them only on request.

/// Makes an empty vector that is about to be filled with so many items.
pub(crate) fn vec_to_fill<T>(capacity: usize) -> Vec<T> {
    let mut vector = Vec::with_capacity(capacity);
    prefer_huge_pages(&mut vector);
    vector
}

/// Asks for huge pages for the room that a vector has.
#[cfg(target_os = "linux")]
pub(crate) fn prefer_huge_pages<T>(vector: &mut Vec<T>) {
    const PAGE: usize = 4 << 10;
    const HUGE_PAGE: usize = 2 << 20;
    let length = vector.capacity() * size_of::<T>();
    if length >= HUGE_PAGE {
        let start = vector.as_mut_ptr().cast::<libc::c_void>();
        let before = start.addr() % PAGE;
        // SAFETY: This advice changes neither the content of any memory nor the rights to it. It may be refused.
        unsafe { libc::madvise(start.wrapping_byte_sub(before), before + length, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn prefer_huge_pages<T>(_: &mut Vec<T>) {}
