//! A run of Cargo that can be ended together with all that it has started.
//!
//! If only Cargo were killed, each save would leave a rustc running, and a build script of the last
//! run could write its parser over that of the next. On Unix, the run is therefore a process group.
//! On Windows, Cargo's children end with it.

use std::io;
use std::process::{Child, Command};

/// Dropping this ends the run.
pub struct Process(Child);

impl Process {
    pub fn start(cargo: &mut Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(cargo, 0);
        cargo.spawn().map(Self)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Once it has been waited for, its number may belong to another process.
        if let Ok(None) = self.0.try_wait() {
            #[cfg(unix)]
            {
                use rustix::process::{Pid, Signal, kill_process_group};
                let _ = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
            }
            let _ = self.0.kill().and_then(|()| self.0.wait());
        }
    }
}
