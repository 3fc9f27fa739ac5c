//! From the flags of `overlay import --crate` to the library's options.

use std::fs;
use std::path::{Component, Path, PathBuf};

use layout_tools::import::{self, Core, CrateOptions};

use crate::Outcome;
use crate::args::{Package, Runtime};

pub fn options(args: &Package, folder: &Path) -> Outcome<CrateOptions> {
    if args.runtime == Some(Runtime::None) && args.priority_bits.is_some() {
        return Err("--priority-bits is for Cortex-M, and cannot go with --runtime none".into());
    }
    let folder = resolved(folder)?;
    let core = match (&args.core_path, &args.core_git) {
        (Some(path), _) => {
            let core = core_folder(path)?;
            Core::Path(if path.is_absolute() { core } else { relative(&folder, &core) })
        }
        (_, Some(url)) => Core::Git(url.clone()),
        _ => Core::Registry,
    };
    let mut options = CrateOptions::new(folder.file_name().unwrap_or_default().to_string_lossy(), core);
    options.priority_bits = args.priority_bits;
    options.runtime = args.runtime.map(|runtime| match runtime {
        Runtime::CortexM => import::Runtime::CortexM,
        Runtime::None => import::Runtime::None,
    });
    Ok(options)
}

/// The folder of the package `layout-core`, given that or its repository.
fn core_folder(path: &Path) -> Outcome<PathBuf> {
    let is_core = |folder: &PathBuf| {
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
        manifest.lines().any(|line| line.split_whitespace().collect::<String>() == "name=\"layout-core\"")
    };
    match [path.to_owned(), path.join("layout-core")].into_iter().find(is_core) {
        Some(folder) => resolved(&folder),
        None => Err(format!("--core-path is {}, which has no Cargo.toml of layout-core", path.display()).into()),
    }
}

/// The absolute path without `..`, as Cargo will read it. It need not exist yet.
fn resolved(path: &Path) -> Outcome<PathBuf> {
    let absolute = std::path::absolute(path).map_err(|cause| format!("cannot find `{}`: {cause}", path.display()))?;
    let mut resolved = PathBuf::new();
    for part in absolute.components() {
        if part == Component::ParentDir {
            // Above a symbolic link is the folder that holds its target.
            resolved = if resolved.is_symlink() { fs::canonicalize(&resolved)? } else { resolved };
            resolved.pop();
        } else {
            resolved.push(part);
        }
    }
    Ok(resolved)
}

/// The way from one absolute path to another, or the other itself if it is on another drive.
fn relative(from: &Path, to: &Path) -> PathBuf {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    if shared == 0 { to.to_owned() } else { up.chain(to.components().skip(shared)).collect() }
}
