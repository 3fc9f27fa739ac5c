//! The readers. Each makes a [`Model`].

mod dwarf;
mod elf;
mod header;
mod rust;

use std::path::Path;

pub use header::Compiler;

use crate::error::{Result, bail};
use crate::{Model, file};

impl Model {
    /// Reads a lock file, an ELF file with debug information, a CMSIS-SVD file, or a C or C++ source file.
    ///
    /// The contents tell the first three, and the extension the last.
    ///
    /// # Errors
    ///
    /// If the file is none of these, or its reader fails.
    pub fn read(path: impl AsRef<Path>, compiler: &Compiler) -> Result<Self> {
        let path = path.as_ref();
        let bytes = file::read(path)?;
        if bytes.starts_with(file::ELF_MAGIC) {
            read_elf(&bytes).map_err(|error| error.in_file(path))
        } else if header::language_of(path).is_some() {
            Self::from_header(path, compiler)
        } else if is_svd(path, &bytes) {
            Self::from_svd(&bytes).map_err(|error| error.in_file(path))
        } else {
            read_lock(path, &bytes).map_err(|error| error.in_file(path))
        }
    }
}

/// Whether it is named so, or starts as XML does, in UTF-8 or UTF-16.
fn is_svd(path: &Path, bytes: &[u8]) -> bool {
    let is_filler = |byte: &&u8| byte.is_ascii_whitespace() || matches!(byte, 0 | 0xEF | 0xBB | 0xBF | 0xFE | 0xFF);
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svd"))
        || bytes.iter().find(|byte| !is_filler(byte)) == Some(&b'<')
}

fn read_elf(bytes: &[u8]) -> Result<Model> {
    let model = Model::from_elf(bytes)?;
    if model.types().is_empty() {
        bail!(
            "the debug information has no types; build with -g, and for unused ones -fno-eliminate-unused-debug-types"
        );
    }
    Ok(model)
}

fn read_lock(path: &Path, bytes: &[u8]) -> Result<Model> {
    let text = file::decode(bytes);
    let named_so = path.extension().is_some_and(|extension| extension == "lock" || extension == "json");
    if named_so || text.as_ref().is_ok_and(|text| text.trim_start().starts_with('{')) {
        Model::from_lock(&text?)
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        bail!(
            "only the compiler knows a Rust layout; write a lock file with `layout_tools::assert_lock` and name that"
        );
    } else if bytes.starts_with(b"BC\xC0\xDE") || bytes.starts_with(b"\xDE\xC0\x17\x0B") {
        // LLVM's bitcode, bare or in its wrapper.
        bail!("{}", elf::LTO);
    } else if bytes.starts_with(b"!<arch>") {
        bail!("this is an archive; name an object file from it, or the linked program");
    } else {
        bail!("this is not a lock file, an ELF file or a C header (.h, .c, .hpp, .cpp), nor an SVD file");
    }
}
