//! The descriptions of network protocols and capture files that the examples share.
#![allow(dead_code, reason = "each example uses some of them")]

pub mod build;
pub mod icmp;
pub mod ipv4;
pub mod ipv6;
pub mod link;
pub mod pcap;
pub mod pcapng;
pub mod stack;
pub mod transport;
