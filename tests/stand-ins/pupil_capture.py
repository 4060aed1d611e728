"""Stands in for Pupil Capture on loopback, through the real libzmq.

Usage: pupil_capture.py PORT, where 0 picks one. It prints the port, and then each
notification that it gets, as lines of JSON. Each line of JSON on its input changes
fields of `Wearer`, and the end of its input ends it.
"""

import json
import math
import sys
import time
from dataclasses import dataclass, field
from typing import Any

import msgpack
import zmq

Message = tuple[str, dict[str, Any]]

CAMERA_HZ = 120
# Capture maps the gaze once for each picture of its world camera.
BURST_MS = 33
# Its clock has nothing to do with the client's.
CLOCK_OFFSET_S = 123456.0
LEAST_TARGETS = 5


@dataclass
class Wearer:
    right_deg: float = 0.0
    up_deg: float = 0.0
    pupil_mm: float = 5.0
    # Each eye's pupil is weak in every so many pictures: 1 for a lost or shut eye.
    weak_every: list[int] = field(default_factory=lambda: [20, 23])
    # What the last calibration has left: "none", "headset", or "window" for a wrong one.
    mapping: str = "window"

    def is_seen(self, eye: int, picture: int) -> bool:
        return picture % self.weak_every[eye] != 0


def clock_s() -> float:
    return time.monotonic() + CLOCK_OFFSET_S


def pupil_messages(wearer: Wearer, eye: int, picture: int) -> list[Message]:
    is_seen = wearer.is_seen(eye, picture)
    mm = wearer.pupil_mm if is_seen else 1.2
    flat = {
        "id": eye,
        "timestamp": picture / CAMERA_HZ,
        "confidence": 0.95 if is_seen else 0.1,
        "diameter": 12 * mm,
    }
    return [(f"pupil.{eye}.2d", flat), (f"pupil.{eye}.3d", flat | {"diameter_3d": mm})]


def gaze_message(wearer: Wearer, eyes: list[int], picture: int) -> Message:
    is_seen = wearer.is_seen(eyes[0], picture)
    is_right = is_seen and wearer.mapping == "headset"
    right = math.radians(wearer.right_deg if is_right else -40)
    up = math.radians(wearer.up_deg if is_right else -30)
    level_mm = 700 * math.cos(up)
    down_mm = -700 * math.sin(up)
    datum = {
        "timestamp": picture / CAMERA_HZ,
        "confidence": 0.95 if is_seen else 0.1,
        "norm_pos": [0.9, 0.1],
        "gaze_point_3d": [level_mm * math.sin(right), down_mm, level_mm * math.cos(right)],
    }
    return f"gaze.3d.{''.join(map(str, eyes))}.", datum


def messages_of(wearer: Wearer, picture: int) -> list[Message]:
    """A weak pupil has a gaze of its own, and the good ones share one."""
    messages = pupil_messages(wearer, 0, picture) + pupil_messages(wearer, 1, picture)
    if wearer.mapping == "none":
        return messages
    seen = [eye for eye in (0, 1) if wearer.is_seen(eye, picture)]
    groups = [[eye] for eye in (0, 1) if eye not in seen] + ([seen] if seen else [])
    return messages + [gaze_message(wearer, eyes, picture) for eyes in groups]


class Capture:
    def __init__(self, port: int) -> None:
        context = zmq.Context()
        self.feed = context.socket(zmq.XPUB)
        self.feed_port = self.feed.bind_to_random_port("tcp://127.0.0.1")
        self.remote = context.socket(zmq.REP)
        self.remote.bind(f"tcp://127.0.0.1:{port or '*'}")
        print(self.remote.last_endpoint.decode().rsplit(":", 1)[1], flush=True)
        self.wearer = Wearer()
        self.plugin = "ScreenMarkerChoreographyPlugin"
        self.started_s = math.inf
        self.references: list[dict[str, Any]] = []

    def publish(self, topic: str, datum: dict[str, Any]) -> None:
        self.feed.send_multipart([topic.encode(), msgpack.packb(datum)])

    def answer(self) -> None:
        frames = self.remote.recv_multipart()
        if len(frames) == 2:
            self.take(frames[0].decode(), msgpack.unpackb(frames[1]))
            self.remote.send_string("Message forwarded.")
        else:
            answers = {b"SUB_PORT": str(self.feed_port), b"t": repr(clock_s())}
            self.remote.send_string(answers.get(frames[0], "Unknown command."))

    def take(self, topic: str, note: dict[str, Any]) -> None:
        print(json.dumps(note), flush=True)
        assert topic == f"notify.{note['subject']}"
        match note["subject"]:
            case "start_plugin":
                self.plugin = note["name"]
            case "calibration.should_start" if self.plugin == "HMD3DChoreographyPlugin":
                self.started_s = clock_s()
            case "calibration.add_ref_data":
                self.references += note["ref_data"]
            case "calibration.should_stop":
                self.fit()

    def fit(self) -> None:
        """It needs both eyes, and targets from the time in which it collected pupils."""
        targets = {
            tuple(reference["mm_pos"])
            for reference in self.references
            if self.started_s <= reference["timestamp"] <= clock_s()
        }
        if len(targets) >= LEAST_TARGETS and 1 not in self.wearer.weak_every:
            self.wearer.mapping = "headset"
            self.publish("notify.calibration.successful", {})
        else:
            self.publish("notify.calibration.failed", {"reason": "Not enough data"})

    def run(self) -> None:
        poller = zmq.Poller()
        poller.register(self.remote, zmq.POLLIN)
        poller.register(sys.stdin.fileno(), zmq.POLLIN)
        picture = int(clock_s() * CAMERA_HZ)
        with open(sys.stdin.fileno(), "rb", buffering=0) as commands:
            while True:
                ready = dict(poller.poll(BURST_MS))
                if self.remote in ready:
                    self.answer()
                if commands.fileno() in ready:
                    if not (line := commands.readline()):
                        return
                    vars(self.wearer).update(json.loads(line))
                while picture < clock_s() * CAMERA_HZ:
                    for topic, datum in messages_of(self.wearer, picture):
                        self.publish(topic, datum)
                    picture += 1
                self.feed.send_multipart([b"pupil.1.3d", b"\xc1 no MessagePack"])


if __name__ == "__main__":
    Capture(int(sys.argv[1])).run()
