//! Runs a compiled module in an embedded engine, on just the WASI calls that it may use.

use std::collections::VecDeque;

use wasmi::{Caller, Engine, Error, Linker, Module, Store};

use crate::support::Ran;

/// The world outside a module.
#[derive(Default)]
pub struct Host {
    pub input: VecDeque<u8>,
    /// If set, a read or a write moves at most so many bytes, as a pipe's may.
    pub trickle: Option<usize>,
    pub is_terminal: bool,
    /// The error that writing to standard output gives.
    pub output_error: i32,
    pub streams: [Vec<u8>; 3],
}

const WASI: &str = "wasi_snapshot_preview1";

fn parts<'a>(caller: &'a mut Caller<'_, Host>) -> (&'a mut [u8], &'a mut Host) {
    caller.get_export("memory").unwrap().into_memory().unwrap().data_and_store_mut(caller)
}

/// Hands the buffer of a read or a write to `transfer`, and stores the count that it gives.
fn with_buffer(
    mut caller: Caller<'_, Host>,
    (list, count): (u32, u32),
    transfer: impl FnOnce(&mut [u8], &mut Host) -> usize,
) {
    let (memory, host) = parts(&mut caller);
    let word =
        |at: u32| u32::from_le_bytes(memory[at as usize..][..4].try_into().unwrap()) as usize;
    let (start, length) = (word(list), word(list + 4).min(host.trickle.unwrap_or(usize::MAX)));
    let moved = transfer(&mut memory[start..][..length], host) as u32;
    memory[count as usize..][..4].copy_from_slice(&moved.to_le_bytes());
}

fn read(caller: Caller<'_, Host>, stream: u32, list: u32, buffers: u32, count: u32) -> i32 {
    assert_eq!((stream, buffers), (0, 1));
    with_buffer(caller, (list, count), |buffer, host| {
        std::io::Read::read(&mut host.input, buffer).unwrap()
    });
    0
}

fn write(caller: Caller<'_, Host>, stream: u32, list: u32, buffers: u32, count: u32) -> i32 {
    assert_eq!(buffers, 1);
    if stream == 1 && caller.data().output_error != 0 {
        return caller.data().output_error;
    }
    with_buffer(caller, (list, count), |buffer, host| {
        host.streams[stream as usize].extend(&*buffer);
        buffer.len()
    });
    0
}

fn status(mut caller: Caller<'_, Host>, _stream: u32, at: u32) -> i32 {
    let (memory, host) = parts(&mut caller);
    memory[at as usize..][..24].fill(0);
    memory[at as usize] = if host.is_terminal { 2 } else { 4 };
    0
}

pub fn execute(module: &[u8], host: Host) -> Ran {
    let engine = Engine::default();
    let (mut store, mut linker) = (Store::new(&engine, host), Linker::new(&engine));
    linker.func_wrap(WASI, "fd_read", read).unwrap();
    linker.func_wrap(WASI, "fd_write", write).unwrap();
    linker.func_wrap(WASI, "fd_fdstat_get", status).unwrap();
    linker.func_wrap(WASI, "proc_exit", |code: i32| Err::<(), _>(Error::i32_exit(code))).unwrap();
    let module = Module::new(&engine, module).unwrap();
    let instance = linker.instantiate_and_start(&mut store, &module).unwrap();
    let ended = instance.get_typed_func::<(), ()>(&store, "_start").unwrap().call(&mut store, ());
    let code =
        ended.map_or_else(|it| it.i32_exit_status().unwrap_or_else(|| panic!("{it}")), |()| 0);
    let [_, stdout, stderr] = store.into_data().streams.map(|it| String::from_utf8(it).unwrap());
    Ran { code: Some(code), stdout, stderr }
}
