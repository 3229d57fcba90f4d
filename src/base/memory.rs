//! Giving freed memory back to the system. glibc keeps it for later use, which in a long-lived server may
//! never come. Other allocators give it back by themselves.

#![cfg_attr(
    all(target_os = "linux", target_env = "gnu"),
    expect(unsafe_code, reason = "no safe call does this")
)]

/// Has the allocator keep little at the end of each thread's heap, where [`release_freed`] does not reach.
pub fn keep_little_freed() {
    // SAFETY: the calls take no pointer, and lock the allocator.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_TRIM_THRESHOLD, 1 << 20);
        // Setting one threshold keeps glibc from raising the other, so that gets the most that it would
        // reach.
        libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
    }
}

pub fn release_freed() {
    // SAFETY: the call takes no pointer, and locks each of the allocator's arenas while it works on it.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0);
    }
}
