// The types of bases.hpp, written by `overlay import`.

use core::ffi::{c_char, c_void};

use layout_core::Overlay;

/// The C struct `Left`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = c, size = 4)]
pub struct Left {
    pub id: i32,
}

/// The C struct `Right`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = c, size = 2)]
pub struct Right {
    pub count: i16,
}

/// The C struct `Twin`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = c, size = 4)]
pub struct Twin {
    pub id: i32,
}

/// The C struct `Empty`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = c, pad_to = 1, size = 1)]
pub struct Empty {}

/// The C struct `Moving`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = c, size = 16)]
pub struct Moving {
    #[overlay(c_name = "_vptr.Moving")]
    pub vptr_moving: *mut *const c_void,
    #[overlay(assert_offset = 8)]
    pub speed: i32,
}

/// The C struct `Drawn`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = c, size = 16)]
pub struct Drawn {
    #[overlay(c_name = "_vptr.Drawn")]
    pub vptr_drawn: *mut *const c_void,
    #[overlay(assert_offset = 8)]
    pub colour: i32,
}

/// The C struct `Both`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = c, size = 8)]
pub struct Both {
    #[overlay(flatten)]
    pub _struct: Left,
    #[overlay(assert_offset = 4, flatten)]
    pub _struct2: Right,
    #[overlay(assert_offset = 6)]
    pub own: c_char,
}

/// The C struct `Clash`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = c, size = 12)]
pub struct Clash {
    #[overlay(flatten)]
    pub _struct: Left,
    #[overlay(assert_offset = 4)]
    pub base: Twin,
    #[overlay(assert_offset = 8, c_name = "id")]
    pub id_2: i32,
}

/// The C struct `Upper`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = c, size = 8)]
pub struct Upper {
    #[overlay(flatten)]
    pub _struct: Left,
    #[overlay(assert_offset = 4)]
    pub up: i32,
}

/// The C struct `Lower`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = c, size = 8)]
pub struct Lower {
    #[overlay(flatten)]
    pub _struct: Left,
    #[overlay(assert_offset = 4)]
    pub down: i32,
}

/// The C struct `Diamond`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = c, size = 16)]
pub struct Diamond {
    #[overlay(flatten)]
    pub _struct: Upper,
    #[overlay(assert_offset = 8)]
    pub base: Lower,
}

/// The C struct `Late`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = c, size = 32)]
pub struct Late {
    #[overlay(flatten)]
    pub _struct: Moving,
    #[overlay(alias, at = 12, flatten)]
    pub _struct2: Left,
    #[overlay(assert_offset = 16, flatten)]
    pub _struct3: Drawn,
    #[overlay(alias, at = 28, c_name = "id")]
    pub id_2: c_char,
}

/// The C struct `Marked`.
#[derive(Overlay, Clone, Copy)]
#[overlay(abi = c, size = 8)]
pub struct Marked {
    #[overlay(flatten)]
    pub _struct: Empty,
    #[overlay(alias, at = 0, flatten)]
    pub _struct2: Right,
    #[overlay(assert_offset = 4, flatten)]
    pub _struct3: Left,
}
