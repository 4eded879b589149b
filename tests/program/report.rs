//! The report, loaded in a real browser from a server of the test's own, and the handout in LaTeX.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::mpsc::{Receiver, channel};

use crate::call::{answer, tool};
use crate::expected::{in_project, read};

/// It writes what it finds into the title, which the browser then prints.
const PROBE: &str = "<script id=probe>addEventListener('load', () => {
    const count = selector => document.querySelectorAll(selector).length;
    const isSet = [...document.querySelectorAll('msqrt')].some(e => e instanceof MathMLElement);
    document.title = `requests ${performance.getEntriesByType('resource').length}, ` +
        `made ${count('b, img, script:not(#probe)')}, set ${isSet}, plots ${count('figure svg') > 2}, ` +
        `fits ${document.documentElement.scrollWidth <= innerWidth}`;
})</script>";

/// Answers every request with the page, and hands over each request's first line.
fn serve(page: String) -> (String, Receiver<String>) {
    let (listener, (sender, requests)) = (TcpListener::bind("127.0.0.1:0").unwrap(), channel());
    let address = format!("http://{}/report.html", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
            head.into_iter().take(1).for_each(|line| _ = sender.send(line));
            let _ = write!(
                stream,
                "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nConnection: close\r\n\r\n{page}"
            );
        }
    });
    (address, requests)
}

fn loaded(address: &str, width: u32) -> String {
    let profile = tempfile::tempdir().unwrap();
    let own = [
        format!("--user-data-dir={}", profile.path().display()),
        format!("--window-size={width},900"),
    ];
    let mut arguments =
        vec!["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"];
    arguments.extend([
        "--disable-background-networking",
        "--disable-component-update",
        &own[0],
        &own[1],
    ]);
    // Chromium does not start as root with its sandbox on.
    arguments.extend((tool("id", &["-u"], "").out == "0").then_some("--no-sandbox"));
    arguments.extend(["--dump-dom", address]);
    tool("chromium", &arguments, "").out
}

#[test]
#[ignore = "needs Chromium as `chromium`"]
fn a_browser_makes_no_request_and_no_element_from_a_name() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("report.html");
    let (x, y, a) = (r#""<b>""#, r#""<img src=name>""#, r#""</math><script src=name></script>""#);
    let question = format!("exists {x} {y}. {x}^2 = {a} and {y}^3 > {x} and {y}^2 + {a} < 1");
    let steps = format!(":strategy leg\n:step {x}\n:strategy cad\n{}", ":next\n".repeat(4));
    answer(&["run", "-"], format!("{question}\n{steps}:export report {}\n", file.display()));
    let page = read(&file);
    assert!(page.contains("default-src 'none'") && !page.contains("<script"));
    // Without its policy, which would hide what the page tries, and with all parts unfolded.
    let page =
        page.replace("Content-Security-Policy", "none").replace("<details>", "<details open>");
    let (address, requests) = serve(page + PROBE);
    for width in [1200, 500] {
        let tree = loaded(&address, width);
        let title =
            tree.split_once("<title>").and_then(|(_, rest)| rest.split_once('<')).unwrap().0;
        assert_eq!(title, "requests 0, made 0, set true, plots true, fits true");
        assert!(tree.contains("&lt;img src=name&gt;"));
        assert_eq!(requests.try_iter().collect::<Vec<_>>(), ["GET /report.html HTTP/1.1"]);
    }
}

#[test]
#[ignore = "needs LaTeX as `pdflatex`"]
fn latex_compiles_the_handout_of_every_example_and_of_odd_names() {
    let folder = tempfile::tempdir().unwrap();
    let (file, place) = (folder.path().join("handout.tex"), folder.path().display().to_string());
    let examples = in_project("assets/gallery").read_dir().unwrap().map(|own| own.unwrap().path());
    let examples = examples.map(|path| format!(":example {}", path.file_stem().unwrap().display()));
    let odd = r#"exists "\input{x}" é_1. "\input{x}"^2 = α + "a$%^~" and é_1^2 < "\input{x}" or p"#;
    for start in examples.chain([odd.into()]) {
        let steps =
            format!(":run\n:reset\n{}:export! handout {}\n", ":next\n".repeat(5), file.display());
        answer(&["run", "-"], format!("{start}\n{steps}"));
        let arguments = [
            "-halt-on-error",
            "-no-shell-escape",
            "-output-directory",
            &place,
            file.to_str().unwrap(),
        ];
        let log = tool("pdflatex", &arguments, "").out;
        assert!(log.contains("Output written") && !log.contains("\n!"), "{start}: {log}");
    }
}
