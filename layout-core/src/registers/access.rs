//! What may be done with a register, as the `A` of [`Register`](super::Register).

use core::marker::PhantomData;

/// `access = rw`, which is the default.
#[derive(Debug)]
pub enum ReadWrite {}

/// `access = ro`
#[derive(Debug)]
pub enum ReadOnly {}

/// `access = wo`
#[derive(Debug)]
pub enum WriteOnly {}

/// The access `A` with `read_effect`.
#[derive(Debug)]
pub struct Effect<A>(PhantomData<A>);

/// A register that can be read.
#[diagnostic::on_unimplemented(
    message = "this register is write-only",
    label = "it has `access = wo`",
    note = "to change some of its bits, keep its value in a `Shadow`: `register.shadowed(&mut shadow).modify(..)`"
)]
pub trait Readable {}

/// A register that can be written.
#[diagnostic::on_unimplemented(message = "this register is read-only", label = "it has `access = ro`")]
pub trait Writable {}

/// A register whose reading, if it can be read, changes nothing.
#[diagnostic::on_unimplemented(
    message = "reading this register changes the device",
    note = "a `read_effect` register is read through its `_mut()` accessor"
)]
pub trait Quiet {}

impl Readable for ReadWrite {}
impl Readable for ReadOnly {}
impl<A: Readable> Readable for Effect<A> {}
impl Writable for ReadWrite {}
impl Writable for WriteOnly {}
impl<A: Writable> Writable for Effect<A> {}
impl Quiet for ReadWrite {}
impl Quiet for ReadOnly {}
impl Quiet for WriteOnly {}
