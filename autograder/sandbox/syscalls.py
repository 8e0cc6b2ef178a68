"""The seccomp filter: the system calls that computing needs, and no others."""

import errno
import fcntl
import os
import termios
from typing import Any

# Absent on purpose: sockets, new processes, signals to others, ptrace, chmod and its kin (which
# Landlock does not govern), truncate by name, shared memory, io_uring, mounts and prctl.
ALLOWED = """
    read write readv writev pread64 pwrite64 lseek close close_range dup dup2 dup3 pipe pipe2
    stat lstat fstat newfstatat statx access faccessat faccessat2 readlink readlinkat
    getdents getdents64 getcwd chdir fchdir mkdir mkdirat rmdir unlink unlinkat
    rename renameat renameat2 ftruncate fsync fdatasync umask
    brk mmap munmap mremap mprotect madvise mbind get_mempolicy membarrier
    rt_sigaction rt_sigprocmask rt_sigreturn sigaltstack restart_syscall alarm setitimer pause
    futex set_robust_list set_tid_address rseq sched_yield sched_getaffinity getcpu
    poll ppoll select pselect6 epoll_create1 epoll_ctl epoll_wait epoll_pwait
    nanosleep clock_nanosleep clock_gettime clock_getres gettimeofday time times getrusage
    getpid gettid getppid getuid geteuid getgid getegid getrlimit uname sysinfo getrandom
    exit exit_group
""".split()  # noqa: SIM905
CLONE_THREAD = 0x10000
# The other commands can aim a signal at another process (F_SETOWN) or lock a shared file.
FCNTL_COMMANDS = (
    fcntl.F_DUPFD,
    fcntl.F_DUPFD_CLOEXEC,
    fcntl.F_GETFD,
    fcntl.F_SETFD,
    fcntl.F_GETFL,
    fcntl.F_SETFL,
)
IOCTL_COMMANDS = (termios.TCGETS, termios.FIOCLEX, termios.FIONCLEX, termios.FIONBIO)
# Before its version 3, Landlock lets O_RDONLY | O_TRUNC empty a file that is only readable.
OPEN_MODES = (
    (os.O_TRUNC, 0),
    (os.O_ACCMODE, os.O_WRONLY),
    (os.O_ACCMODE, os.O_RDWR),
)


def build_filter() -> Any:
    import pyseccomp as seccomp  # needs libseccomp, which a machine may lack

    rules = seccomp.SyscallFilter(seccomp.ERRNO(errno.EPERM))

    def allow(name: str, *conditions: Any) -> None:
        if seccomp.resolve_syscall(seccomp.Arch.NATIVE, name) >= 0:
            rules.add_rule(seccomp.ALLOW, name, *conditions)

    for name in ALLOWED:
        allow(name)
    for command in FCNTL_COMMANDS:
        allow("fcntl", seccomp.Arg(1, seccomp.EQ, command))
    for command in IOCTL_COMMANDS:
        allow("ioctl", seccomp.Arg(1, seccomp.EQ, command))
    for mask, mode in OPEN_MODES:
        allow("open", seccomp.Arg(1, seccomp.MASKED_EQ, mask, mode))
        allow("openat", seccomp.Arg(2, seccomp.MASKED_EQ, mask, mode))
    allow("prlimit64", seccomp.Arg(0, seccomp.EQ, 0))
    allow("clone", seccomp.Arg(0, seccomp.MASKED_EQ, CLONE_THREAD, CLONE_THREAD))
    # A filter cannot see clone3's flags. This answer makes the C library fall back on clone.
    rules.add_rule(seccomp.ERRNO(errno.ENOSYS), "clone3")
    return rules
