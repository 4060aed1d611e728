//! Bad input gets an error that names the file and the cause, and loses nothing.

use crate::Folder;

#[test]
fn each_error_names_its_file_and_cause_and_leaves_no_output() {
    let folder = Folder::new();
    folder.picture("in.exr", 1.0, 1.0);
    folder.write("notes.hdr", "not a picture");
    folder.write("typo.ron", entoptic_graphs::ALL[0].ron.replace("\"age\"", "\"aeg\""));
    folder.write("mine.ron", entoptic_graphs::ALL[0].ron);
    folder.picture("f0001.exr", 1.0, 1.0);
    let camera = entoptic_graphs::find("camera").unwrap().ron;
    let tone = "\"light\": \"input.light\",\n                \"adaptation\"";
    folder.write("surround.ron", camera.replace(tone, &tone.replace("input.light", "input.surround")));
    let before = folder.names();
    for (words, code, said) in [
        ("render missing.exr -o out.png", 1, "missing.exr: "),
        ("render notes.hdr -o out.png", 1, "notes.hdr: it is not an OpenEXR"),
        ("render in.exr -o out.gif", 1, "out.gif: a picture is written as"),
        ("render in.exr -o in.exr --tap retina", 1, "in.exr: this command uses that file already"),
        ("render f0001.exr -o f%04d.exr", 1, "f0001.exr: this command uses that file already"),
        ("render in.exr -o f%04d.png --frames 2 --trace f0002.png", 1, "f0002.png: this command uses that file"),
        ("check surround.ron", 1, "`output` needs the view"),
        ("export surround.ron -o out.ron", 1, "`output` needs the view"),
        ("render in.exr -o out.png --tap retina", 1, "out.png: a PNG holds display colour"),
        ("render in.exr -o out.exr --tap retnia", 1, "did you mean `retina`"),
        ("render in.exr -o out.png -g eyes", 1, "did you mean `eye`"),
        ("render in.exr -o out.png -g in.exr", 1, "in.exr: it is a picture"),
        ("render in.exr -o out.png --set observer.age=200", 1, "outside its range, 1 to 100 years"),
        ("render in.exr -o out.png --set observer.age=70,5", 1, "decimal comma"),
        ("render in.exr -o out.png --view 50,0,90", 1, "in.exr: --view looks 50° to the right and 0° up, outside"),
        ("render in.exr -o out.png --fov 200", 1, "in.exr: a perspective picture cannot be 200° wide"),
        ("render in.exr -o out.png --right sample:street", 1, "the right eye's picture is"),
        ("render in.exr -o f%04d.png --frames 2 --trace nowhere/t.csv", 1, "t.csv: cannot be written"),
        ("check typo.ron", 1, "typo.ron: line 10, column 18: `observer` has no parameter `aeg`; did you mean `age`"),
        ("export mine.ron -o ./mine.ron", 1, "that is the graph's own file"),
        ("export eye -o in.exr", 1, "in.exr: that is a picture"),
        ("measure missing.hdr --json", 1, "missing.hdr: "),
        ("rendr", 1, "rendr: there is no such file, preset or command"),
        ("render in.exr -o out.png --gaze 0,5,0,5", 2, "decimal comma"),
        ("render in.exr -o out.png --size 40000x10", 2, "1 to 32768 a side"),
        ("render in.exr", 2, "--output"),
    ] {
        let output = folder.run(words);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(code) && errors.contains(said), "{words}: {errors}");
        assert!(output.stdout.is_empty() && folder.names() == before, "{words}");
    }
}

/// What the program says when a shell has set a limit on it, which it has to fail under.
#[cfg(target_os = "linux")]
fn fails_under(limit: &str, folder: &Folder, words: &str) -> String {
    let script = format!("trap '' XFSZ; ulimit {limit}; exec \"$0\" {words}");
    let mut shell = std::process::Command::new("sh");
    shell.current_dir(folder.path("")).env("RAYON_NUM_THREADS", "2").args([
        "-c",
        &script,
        env!("CARGO_BIN_EXE_entoptic"),
    ]);
    let output = shell.output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{words}: {output:?}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn what_is_too_large_is_refused_before_it_is_allocated() {
    const HALF_A_GIGABYTE: &str = "-v 500000";
    let folder = Folder::new();
    folder.picture("small.exr", 1.0, 1.0);
    folder.write("huge.hdr", "#?RADIANCE\n\n-Y 100000 +X 100000\n");
    folder.write("huge.pfm", "PF\n32768 32768\n-1\n");
    folder.write("large.hdr", [&b"#?RADIANCE\n\n-Y 16384 +X 16384\n"[..], &[9; 70_000]].concat());
    let mut exr = std::fs::read(folder.path("small.exr")).unwrap();
    let window = exr.windows(20).position(|name| name == b"displayWindow\0box2i\0").unwrap() + 20 + 4 + 8;
    exr[window..window + 8].copy_from_slice([99_999i32.to_le_bytes(); 2].as_flattened());
    folder.write("huge.exr", exr);
    for name in ["huge.hdr", "huge.pfm", "huge.exr"] {
        assert!(fails_under(HALF_A_GIGABYTE, &folder, &format!("info {name}")).contains("past the limit"), "{name}");
    }
    assert!(fails_under(HALF_A_GIGABYTE, &folder, "info large.hdr").contains("large.hdr: there is not enough memory"));
    assert!(
        fails_under(HALF_A_GIGABYTE, &folder, "render small.exr --backend cpu --size 16000x8000 -o out.png")
            .contains("not enough memory")
    );
    assert!(fails_under(HALF_A_GIGABYTE, &folder, "check /dev/zero").contains("at most 64 MiB"));
    assert!(fails_under(HALF_A_GIGABYTE, &folder, "info /dev/zero").contains("it is not an OpenEXR"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_disk_that_fills_up_leaves_the_earlier_file_whole() {
    let folder = Folder::new();
    for (name, words) in
        [("out.png", "render -g camera --backend cpu -o out.png"), ("out.ron", "export eye -o out.ron")]
    {
        folder.write(name, "earlier");
        assert!(fails_under("-f 2", &folder, words).contains(&format!("{name}: cannot be written")));
        assert_eq!(folder.text(name), "earlier");
    }
    assert_eq!(folder.names(), ["out.png", "out.ron"]);
}

#[test]
fn a_picture_too_large_for_the_device_renders_on_the_cpu() {
    let folder = Folder::new();
    folder.write("wide.pfm", [&b"Pf\n32768 1\n-1\n"[..], &1f32.to_le_bytes().repeat(32768)].concat());
    let output = folder.run("render wide.pfm -g camera --backend gpu -o out.png");
    assert!(output.status.success() && folder.png("out.png").dimensions() == (32768, 1), "{output:?}");
}

#[test]
fn a_per_cent_sign_in_a_name_is_no_pattern() {
    let folder = Folder::new();
    folder.picture("in.exr", 1.0, 1.0);
    folder.succeeds("render in.exr -g camera --backend cpu -o 50%dim.png");
    assert_eq!(folder.names(), ["50%dim.png", "in.exr"]);
}

#[test]
#[cfg(unix)]
fn an_interrupted_sequence_leaves_no_file() {
    use std::process::Command;
    let folder = Folder::new();
    folder.picture("in.exr", 1.0, 1.0);
    for (signal, code) in [("INT", 130), ("HUP", 129)] {
        let words = "render in.exr -g camera --backend cpu --frames 100000 -o f%06d.png".split(' ');
        let mut render =
            Command::new(env!("CARGO_BIN_EXE_entoptic")).current_dir(folder.path("")).args(words).spawn().unwrap();
        crate::eventually("frames are written", || folder.names().len() > 3);
        assert!(
            Command::new("sh").args(["-c", &format!("kill -{signal} {}", render.id())]).status().unwrap().success()
        );
        assert_eq!(render.wait().unwrap().code(), Some(code));
        assert_eq!(folder.names(), ["in.exr"]);
    }
}

#[test]
fn a_name_for_another_kind_of_file_gets_no_graph_and_a_cameras_table_is_named() {
    let folder = Folder::new();
    assert!(folder.fails("export vr -o x.html").contains("ends in .ron") && folder.names().is_empty());
    folder.write("table.txt", "float\r\n1\t2\t1\t2\r\n0,5\t1,5\r\n");
    assert!(folder.fails("info table.txt").contains("a luminance camera's table in text"));
}
