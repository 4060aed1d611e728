//! The wearer's controllers, through Monado's remote driver, and the keys at the desk.

use std::io::{BufRead as _, BufReader, Lines, Read as _, Write as _};
use std::net::TcpStream;
use std::process::{ChildStdout, Command, Stdio};

use entoptic_pictures::{Picture, Projection};
use glam::Quat;

use crate::room::Room;

const IN_CHROOT: &str = "ENTOPTIC_TEST_IN_CHROOT";

/// The remote driver's packet, and where it has the head's turn and the right controller's inputs.
const PACKET_BYTES: usize = 376;
const HEAD_ORIENTATION: usize = 104;
const RIGHT_HAND: usize = 256;
const GRIP: usize = RIGHT_HAND + 80;
const STICK_X: usize = RIGHT_HAND + 84;
const STICK_Y: usize = RIGHT_HAND + 88;
const IS_ACTIVE: usize = RIGHT_HAND + 105;
const TRIGGER_CLICK: usize = RIGHT_HAND + 112;
const STICK_CLICK: usize = RIGHT_HAND + 114;

struct Wearer {
    link: TcpStream,
    at_rest: [u8; PACKET_BYTES],
    said: Lines<BufReader<ChildStdout>>,
}

impl Wearer {
    fn new(player: ChildStdout) -> Self {
        let mut link = TcpStream::connect("127.0.0.1:4242").unwrap();
        let mut at_rest = [0; PACKET_BYTES];
        link.read_exact(&mut at_rest).unwrap();
        at_rest[IS_ACTIVE] = 1;
        link.write_all(&at_rest).unwrap();
        Self { link, at_rest, said: BufReader::new(player).lines() }
    }

    fn wait_for(&mut self, words: &str) {
        assert!(
            self.said.by_ref().map(Result::unwrap).inspect(|line| println!("{line}")).any(|line| line.contains(words)),
            "{words}"
        );
    }

    /// Each frame adds a row to the recording.
    fn recorded() -> Vec<String> {
        std::fs::read_to_string("head.csv").unwrap().lines().map(str::to_owned).collect()
    }

    fn send_for_frames(&mut self, packet: [u8; PACKET_BYTES]) {
        self.link.write_all(&packet).unwrap();
        let before = Self::recorded().len();
        while Self::recorded().len() < before + 3 {
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
    }

    fn tap(&mut self, place: usize, bytes: &[u8]) {
        let mut pressed = self.at_rest;
        pressed[place..][..bytes.len()].copy_from_slice(bytes);
        self.send_for_frames(pressed);
        self.send_for_frames(self.at_rest);
    }

    fn push(&mut self, place: usize, value: f32) {
        self.tap(place, &value.to_le_bytes());
    }

    fn turn_left(&mut self, angle_deg: f32) {
        let turn = Quat::from_rotation_y(angle_deg.to_radians()).to_array();
        self.at_rest[HEAD_ORIENTATION..][..16].copy_from_slice(bytemuck::cast_slice(&turn));
        self.send_for_frames(self.at_rest);
    }

    fn yaw_deg() -> f32 {
        let rows = Self::recorded();
        let column = rows[0].split(',').position(|heading| heading == "yaw_deg").unwrap();
        rows[rows.len() - 2].split(',').nth(column).unwrap().parse().unwrap()
    }
}

/// A red option, one whose file is missing, and a blue one, for two observers.
fn room_with_a_job() -> Room {
    let room = Room::new();
    for (name, colour) in [("red", [150.0, 10.0, 10.0]), ("blue", [10.0, 10.0, 150.0])] {
        let picture = Picture::new([64, 32], Projection::PANORAMA, colour.repeat(64 * 32)).unwrap();
        picture.write(room.path(&format!("{name}.exr"))).unwrap();
    }
    let options = ["red", "lost", "blue"].map(|name| format!(r#"(pictures: {{"View": (path: "{name}.exr")}})"#));
    let observers = r#"(name: "Young"), (name: "Old", set: {"observer.age": 70})"#;
    let study =
        format!(r#"(version: 2, options: [{}], observers: [{observers}], graph: (name: "vr"))"#, options.join(", "));
    std::fs::write(room.path("job.entoptic"), study).unwrap();
    room
}

fn use_every_control() {
    let mut player = Command::new("./entoptic-vr");
    let mut player = player
        .args("job.entoptic --resolution 0.1 --record head.csv".split(' '))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut wearer = Wearer::new(player.stdout.take().unwrap());
    wearer.wait_for("Red · Young");
    wearer.send_for_frames(wearer.at_rest);
    wearer.push(STICK_X, 1.0);
    wearer.wait_for("Red · Young   Lost · Young cannot be shown");
    wearer.push(STICK_X, 1.0);
    wearer.wait_for("Blue · Young   ‹ Option: Blue ›");
    wearer.push(STICK_Y, -1.0);
    wearer.push(STICK_X, -1.0);
    wearer.wait_for("Blue · Old   ‹ Observer: Old ›");
    wearer.push(STICK_Y, -1.0);
    wearer.push(STICK_X, 1.0);
    wearer.wait_for("‹ Age: 75 years ›");
    wearer.push(GRIP, 1.0);
    wearer.wait_for("years · visibility marks");
    wearer.tap(TRIGGER_CLICK, &[1]);
    wearer.wait_for("Blue · Camera");

    wearer.turn_left(60.0);
    assert!((Wearer::yaw_deg() + 60.0).abs() < 1.0, "{}", Wearer::yaw_deg());
    wearer.tap(STICK_CLICK, &[1]);
    assert!(Wearer::yaw_deg().abs() < 1.0, "{}", Wearer::yaw_deg());
    player.kill().unwrap();
    player.wait().unwrap();
}

#[test]
#[ignore = "needs root, to set up Monado"]
fn the_controllers_reach_every_switch() {
    if std::env::var_os(IN_CHROOT).is_some() {
        return use_every_control();
    }
    let room = room_with_a_job();
    std::fs::hard_link(std::env::current_exe().unwrap(), room.path("tests")).unwrap();
    let said = room.with_remote_headset(&format!("{IN_CHROOT}=1 ./tests --ignored --nocapture the_controllers_reach"));
    assert!(said.contains("1 passed") && said.contains("lost.exr"), "{said}");
}

#[test]
#[ignore = "needs root, to set up Monado"]
fn keys_switch_the_picture_a_label_says_so_in_both_eyes_and_the_terminal_is_left_as_it_was() {
    let room = room_with_a_job();
    // `script` gives the player a terminal.
    let said = room.with_headset(
        r#"play='./entoptic-vr job.entoptic --resolution 0.4 --frames 40 --screenshot player.png --record head.csv; stty -a'
        { until [ -s head.csv ]; do sleep 0.1; done; printf 'c\033[D'; until [ -e player.png ]; do sleep 0.1; done; sleep 1; } |
        script --quiet --return --command "$play" /dev/null"#,
    );
    assert!(said.contains("Blue · Camera") && said.contains(" echo "), "{said}");
    let player = room.png("player.png");
    let [red, _, blue] = player[(5, 5)].0;
    assert!(blue > red + 80);
    for eye in 0..2 {
        let own = player.enumerate_pixels().filter(|(x, ..)| 2 * x / player.width() == eye);
        let letters = own.filter(|(.., pixel)| pixel[0] > 150 && pixel[0] == pixel[2]).count();
        assert!(letters > 30, "{letters}");
    }
}
