//! Real Java, Python, C and Rust submissions, confined, as root and as an ordinary user.

use std::io::ErrorKind;
use std::net::{TcpListener, UdpSocket};
use std::os::unix::net::{UnixDatagram, UnixListener};

use super::scratch::{Scratch, is_running, odd_seconds};
use crate::support::{repository, require};

/// A suite with one case, whose input is `world` and whose golden is `hello world`.
pub fn greeting(suite: &str, files: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::with(&[
        ("suite/suite.toml", suite),
        ("suite/a.in", "world"),
        ("suite/a.out", "hello world"),
    ]);
    scratch.write_all(files);
    scratch
}

/// Grades as whoever runs the tests, and as `nobody` too if that is root. Both must agree.
#[track_caller]
pub fn assert_verdicts(scratch: &Scratch, expected: &[(&str, &str)]) {
    let as_nobody = "[ $(id -u) = 0 ] || exec $PASSLAB grade suite class --out out --fresh
        rm -r out; cp $PASSLAB passlab; chown -R 65534 .
        env -i PATH=/usr/bin:/bin setpriv --reuid 65534 --regid 65534 --clear-groups \
            ./passlab grade suite class --out out";
    for line in ["$PASSLAB grade suite class --out out", as_nobody] {
        scratch.shell(line);
        for (student, verdict) in expected {
            assert_eq!(scratch.verdicts(student), [*verdict], "{:#}", scratch.student(student));
        }
    }
}

#[test]
fn java_fits_in_256_mib_and_has_temporary_files() {
    require("javac", "default-jdk-headless");
    let class = |body: &str| {
        format!(
            "class Main {{ public static void main(String[] a) throws Exception {{ {body} }} }}"
        )
    };
    let hello = r#"java.nio.file.Files.createTempFile("a", "b");
                   System.out.println("hello " + new java.util.Scanner(System.in).next());"#;
    let hog = "var all = new java.util.ArrayList<byte[]>();
               for (int i = 0; i < 400; i++) all.add(new byte[1 << 20]);";
    let scratch = greeting(
        "build = 'javac -d . *.java'\ncommand = 'java Main'\nlimits.memory = '256MiB'",
        &[
            ("class/hello/Main.java", &class(hello)),
            ("class/hog/Main.java", &class(hog)),
            ("class/typo/Main.java", "class"),
        ],
    );
    assert_verdicts(
        &scratch,
        &[("hello", "passed"), ("hog", "memory-limit"), ("typo", "build-failed")],
    );
    assert!(!scratch.read("out/results.json").contains("JAVA_TOOL_OPTIONS"));
}

#[test]
fn the_jjtree_version_of_simple_gets_full_marks() {
    require("jjtree", "javacc");
    let suite = "build = './build made'\ncommand = 'java -cp made Main {flags} {file}'";
    let scratch = Scratch::with(&[("suite/suite.toml", suite)]);
    let testsuite = repository("testsuite");
    scratch.shell(&format!(
        "mkdir class; cp -r '{0}'/jjtree-simple class; cp '{0}'/programs/simple/gcd.* suite",
        testsuite.display()
    ));
    scratch.grade();
    assert_eq!(scratch.verdicts("jjtree-simple"), ["passed"; 4]);
}

#[test]
fn python_runs_and_reaches_no_listener() {
    require("python3", "python3");
    let scratch = greeting("command = 'python3 main.py'", &[]);
    let (tcp, udp) =
        (TcpListener::bind("127.0.0.1:0").unwrap(), UdpSocket::bind("127.0.0.1:0").unwrap());
    let stream = UnixListener::bind(scratch.path("stream")).unwrap();
    let datagrams = UnixDatagram::bind(scratch.path("datagrams")).unwrap();
    let port = |address: std::io::Result<std::net::SocketAddr>| address.unwrap().port();
    let attempts = [
        ("tcp", format!("create_connection(('127.0.0.1', {}))", port(tcp.local_addr()))),
        (
            "udp",
            format!(
                "socket(AF_INET, SOCK_DGRAM).sendto(b'x', ('127.0.0.1', {}))",
                port(udp.local_addr())
            ),
        ),
        ("unix", "socket(AF_UNIX).connect('@ROOT@/stream')".to_owned()),
        ("pair", "socketpair(AF_UNIX, SOCK_DGRAM)[0].sendto(b'x', '@ROOT@/datagrams')".to_owned()),
    ];
    for (name, attempt) in &attempts {
        let program = format!(
            "from socket import *\ntry: {attempt}\nexcept PermissionError: print('hello world')"
        );
        scratch.write_all(&[(&format!("class/{name}/main.py"), &program)]);
    }
    let main = "import asyncio, subprocess, tempfile, helper\ntempfile.mkdtemp()\n\
                asyncio.run(asyncio.sleep(0))\nsubprocess.run(['echo', helper.WORD, input()])";
    scratch
        .write_all(&[("class/hello/main.py", main), ("class/hello/helper.py", "WORD = 'hello'")]);
    assert_verdicts(&scratch, &["hello", "tcp", "udp", "unix", "pair"].map(|it| (it, "passed")));

    tcp.set_nonblocking(true).and(udp.set_nonblocking(true)).unwrap();
    stream.set_nonblocking(true).and(datagrams.set_nonblocking(true)).unwrap();
    let heard = || {
        let buffer = &mut [0];
        [
            tcp.accept().err(),
            udp.recv(buffer).err(),
            stream.accept().err(),
            datagrams.recv(buffer).err(),
        ]
        .map(|error| error.is_none_or(|error| error.kind() != ErrorKind::WouldBlock))
    };
    assert_eq!(heard(), [false; 4]);
    scratch.ok("grade suite class --out out --no-sandbox");
    assert_eq!(heard(), [true; 4]);
}

fn c(body: &str) -> String {
    let headers = ["pthread", "stdio", "stdlib", "string", "time", "unistd"];
    let headers = headers.map(|header| format!("#include <{header}.h>\n")).concat();
    format!(
        "{headers}void *idle(void *it) {{ sleep(20); return it; }}\nint main(void) {{ {body}; puts(\"hello world\"); }}"
    )
}

#[test]
fn c_builds_with_make_and_meets_each_limit() {
    require("gcc", "build-essential");
    let seconds = odd_seconds(50);
    // Ten rounds of forking make 1,024 processes, each in a session of its own.
    let forks = format!(
        "for (int i = 0; i < 10; i++) fork(), setsid(); execlp(\"sleep\", \"sleep\", \"{seconds}\", NULL)"
    );
    let programs = [
        ("hello", "", "passed"),
        ("null", "*(volatile int *)0 = 1", "crashed"),
        ("reserves", "if (!malloc(1ul << 30)) return 1", "passed"),
        ("spike", "memset(malloc(80 << 20), 1, 80 << 20)", "memory-limit"),
        (
            "shares",
            "memset(malloc(40 << 20), 1, 40 << 20); if (!fork() || !fork()) idle(0); usleep(200000)",
            "passed",
        ),
        ("forks", &forks, "process-limit"),
        (
            "together",
            "if (fork()) idle(0); fork(); while (clock() < 0.7 * CLOCKS_PER_SEC); idle(0)",
            "time-limit",
        ),
        (
            "threads",
            "pthread_t t; for (int i = 0; i < 2500; i++) pthread_create(&t, 0, idle, 0); idle(0)",
            "process-limit",
        ),
    ];
    let scratch = greeting(
        "build = 'make main'\ncommand = './main'\nlimits = { memory = '64MiB', time = '1s' }",
        &[],
    );
    for (name, body, _) in programs {
        scratch.write(&format!("class/{name}/main.c"), c(body));
        // What was compiled on the student's own machine must not be taken for up to date.
        scratch.write(&format!("class/{name}/main"), b"\xCF\xFA\xED\xFE");
    }
    assert_verdicts(&scratch, &programs.map(|(name, _, verdict)| (name, verdict)));
    assert!(!is_running(&seconds));
}

#[test]
fn most_of_the_cpu_limit_passes_with_more_jobs_than_cores() {
    require("gcc", "build-essential");
    let program = c("while (clock() < 0.8 * CLOCKS_PER_SEC)");
    let suite = "build = 'gcc main.c'\ncommand = './a.out'\nlimits.time = '1s'";
    let scratch = greeting(suite, &[("class/sample/main.c", &program)]);
    let jobs = 5 * std::thread::available_parallelism().unwrap().get();
    for case in 1..jobs {
        scratch.write_all(&[
            (&format!("suite/{case}.in"), ""),
            (&format!("suite/{case}.out"), "hello world"),
        ]);
    }
    scratch.ok(&format!("grade suite class --out out -j {jobs}"));
    assert_eq!(scratch.verdicts("sample"), vec!["passed"; jobs]);
}

#[test]
fn cargo_builds_offline_on_dependencies_that_were_built_once() {
    require("cargo", "cargo");
    let suite = r#"
        prepare = "cp -pr library starter {prepared} && cd {prepared}/starter && cargo build -q --config 'patch.crates-io.library.path=\"../library\"' --target-dir ../target"
        build = "cp -a {prepared}/target . && touch src/main.rs && cargo build --config 'patch.crates-io.library.path=\"'{prepared}'/library\"' 2> log && ! grep 'Compiling library' log"
        command = "target/debug/work""#;
    let manifest = "[package]\nname = 'work'\nedition = '2021'\n[dependencies]\nlibrary = '1'";
    let scratch = greeting(
        suite,
        &[
            (
                "suite/library/Cargo.toml",
                "[package]\nname = 'library'\nversion = '1.0.0'\nedition = '2021'",
            ),
            ("suite/library/src/lib.rs", "pub const WORD: &str = \"hello\";"),
            ("suite/starter/Cargo.toml", manifest),
            ("suite/starter/src/main.rs", "fn main() {}"),
            ("class/sample/Cargo.toml", manifest),
            ("class/sample/src/main.rs", "fn main() { println!(\"{} world\", library::WORD) }"),
        ],
    );
    scratch.shell(
        "env -u CARGO_TARGET_DIR CARGO_NET_OFFLINE=true $PASSLAB grade suite class --out out",
    );
    assert_eq!(scratch.verdicts("sample"), ["passed"], "{:#}", scratch.student("sample"));
}

#[test]
fn a_full_disk_is_the_graders_error() {
    require("unshare", "util-linux");
    let script = "head -c 3000000 /dev/zero > notes 2> /dev/null && echo hello world";
    for suite in ["command = 'sh run.sh'", "build = 'sh run.sh'\ncommand = 'echo hello world'"] {
        let scratch = greeting(suite, &[("class/sample/run.sh", script)]);
        let told = scratch.shell(
            "mkdir small; unshare --mount sh -c 'mount -t tmpfs -o size=1m none small
             TMPDIR=$PWD/small $PASSLAB grade suite class --out out 2>&1; echo $?'",
        );
        assert!(told.contains("No space left") && told.ends_with("\n2\n"), "{told}");
        assert_eq!(scratch.grades(), ["sample,sample,,1,grader-error,,"]);
        scratch.grade();
        assert_eq!(scratch.verdicts("sample"), ["passed"]);
    }
}
