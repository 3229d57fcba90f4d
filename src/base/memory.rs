//! Giving freed memory back to the system.

/// glibc keeps what is freed for later use, which in a long-lived server may never come. Other allocators give it
/// back by themselves.
pub fn release_freed() {
    // SAFETY: the call takes no pointer, and locks each of the allocator's arenas while it works on it.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[expect(unsafe_code, reason = "no safe call does this")]
    unsafe {
        libc::malloc_trim(0);
    }
}
