//! Architecture names, and wildcards such as `linux-any`.

pub fn is_name(text: &str) -> bool {
    text.starts_with(|c| c != '-')
        && text.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'-')
}

pub fn is_wildcard(text: &str) -> bool {
    text.split('-').any(|part| part == "any")
}

pub fn matches(pattern: &str, architecture: &str) -> bool {
    if is_wildcard(pattern) {
        pattern.rsplit('-').zip(parts(architecture)).all(|(wanted, part)| wanted == "any" || wanted == part)
    } else {
        parts(pattern) == parts(architecture)
    }
}

/// The CPU, the system, the C library and the ABI, as in dpkg's `tupletable`. Wildcards give these from right to left.
fn parts(architecture: &str) -> [&str; 4] {
    let mut parts = architecture.rsplit('-');
    let (name, system) = (parts.next().unwrap_or_default(), parts.next().unwrap_or("linux"));
    let library = parts.next().unwrap_or(match system {
        "darwin" | "dragonflybsd" | "freebsd" | "netbsd" | "openbsd" => "bsd",
        "aix" | "solaris" => "sysv",
        "uclinux" => "uclibc",
        "mint" => "tos",
        _ => "gnu",
    });
    let (cpu, abi) = match name {
        "armel" => ("arm", "eabi"),
        "armhf" => ("arm", "eabihf"),
        "arm64ilp32" => ("arm64", "ilp32"),
        "x32" => ("amd64", "x32"),
        "mipsn32" => ("mips64", "abin32"),
        "mipsn32el" => ("mips64el", "abin32"),
        "mipsn32r6" => ("mips64r6", "abin32"),
        "mipsn32r6el" => ("mips64r6el", "abin32"),
        "mips64" | "mips64el" | "mips64r6" | "mips64r6el" if (system, library) == ("linux", "gnu") => (name, "abi64"),
        "powerpcspe" => ("powerpc", "spe"),
        _ => (name, "base"),
    };
    [cpu, system, library, abi]
}
