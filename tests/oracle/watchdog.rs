//! Names the goal on which the solver stops polling its host, since that call may never return.

use std::io::Write;
use std::sync::{LazyLock, Mutex, Once};
use std::time::{Duration, Instant};

use super::tree::Tree;

/// Hundreds of times what any call is allowed.
const PATIENCE: Duration = Duration::from_secs(15);

static CURRENT: Mutex<Option<(Instant, Tree)>> = Mutex::new(None);

pub fn watching<T>(goal: &Tree, call: impl FnOnce() -> T) -> T {
    static START: Once = Once::new();
    static TRACING: LazyLock<bool> = LazyLock::new(|| std::env::var_os("SETLOG_TRACE").is_some());
    if *TRACING {
        eprintln!("{goal}.");
    }
    START.call_once(|| drop(std::thread::spawn(watch)));
    *CURRENT.lock().unwrap() = Some((Instant::now(), goal.clone()));
    let result = call();
    *CURRENT.lock().unwrap() = None;
    result
}

fn watch() {
    loop {
        std::thread::sleep(Duration::from_secs(1));
        if let Some((start, goal)) = &*CURRENT.lock().unwrap()
            && start.elapsed() > PATIENCE
        {
            // The harness would swallow `eprintln!` on exit.
            let report = format!("FAULT: the budget is ignored on {goal}.\n");
            std::io::stderr().write_all(report.as_bytes()).unwrap();
            std::process::exit(1);
        }
    }
}
