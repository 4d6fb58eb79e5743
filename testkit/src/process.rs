//! A running `gistmark`, with its output kept for the test to read.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;

use crate::{Client, eventually};

/// A child process, which is killed when this is dropped. If the test is failing, its output is printed.
pub struct Process {
    child: Child,
    output: Arc<Mutex<String>>,
    readers: Vec<JoinHandle<()>>,
}

impl Process {
    /// Returns a command for `binary` that inherits no gistmark setting from the test's environment.
    pub fn command(binary: &str) -> Command {
        let mut command = Command::new(binary);
        for (name, _) in std::env::vars_os() {
            if name == "DATABASE_URL" || name == "AMQP_URL" || name.to_string_lossy().starts_with("GISTMARK_") {
                command.env_remove(name);
            }
        }
        command.env("GISTMARK_LISTEN", "127.0.0.1:0").stdin(Stdio::null());
        command
    }

    pub fn spawn(command: &mut Command) -> Self {
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let output = Arc::default();
        let readers =
            vec![collect(child.stdout.take().unwrap(), &output), collect(child.stderr.take().unwrap(), &output)];
        Self { child, output, readers }
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    /// Returns standard output and standard error so far.
    pub fn output(&self) -> String {
        self.output.lock().unwrap().clone()
    }

    /// Waits for a line that contains `text`, and returns the rest of that line.
    pub async fn wait_for_output(&self, text: &str) -> String {
        let rest_of_line = async || self.output().lines().find_map(|line| Some(line.split_once(text)?.1.to_owned()));
        eventually(&format!("the process to print {text:?}"), rest_of_line).await
    }

    /// Waits until the process serves, and returns a client for it.
    pub async fn client(&self) -> Client {
        Client::new(&self.wait_for_output("gistmark is at ").await)
    }

    /// Sends a signal by its name, such as `TERM`.
    pub fn signal(&self, name: &str) {
        let sent = Command::new("sh").args(["-c", &format!("kill -{name} {}", self.id())]).status();
        assert!(sent.unwrap().success());
    }

    /// Kills the process with SIGKILL, and waits until it has exited.
    pub fn kill(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }

    pub fn is_running(&mut self) -> bool {
        self.child.try_wait().unwrap().is_none()
    }

    /// Waits for the process to end by itself, and for the last of its output.
    pub async fn exit(&mut self) -> ExitStatus {
        let status = eventually("the process to end", async || self.child.try_wait().unwrap()).await;
        self.readers.drain(..).for_each(|reader| reader.join().unwrap());
        status
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
        if std::thread::panicking() {
            eprintln!("--- output of process {} ---\n{}", self.id(), self.output());
        }
    }
}

fn collect(pipe: impl Read + Send + 'static, output: &Arc<Mutex<String>>) -> JoinHandle<()> {
    let output = output.clone();
    std::thread::spawn(move || {
        for line in BufReader::new(pipe).lines().map_while(Result::ok) {
            output.lock().unwrap().push_str(&(line + "\n"));
        }
    })
}
