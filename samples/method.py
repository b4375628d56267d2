"""A simple method for channels, slots and preambles, to start your own from. See docs/bench.md.

    iotran bench --program "mine=python3 samples/method.py" --method tuned --method slots=mine
"""
import json
import signal
import sys
from collections import Counter, defaultdict
from typing import Any

# Over the noise at a device's station. Its packets need about 3 dB, and the rest is for interference and walking.
ARRIVAL_DB = 12

verdicts: dict[str, Any] = {}
wants: dict[str, list[int]] = {}
gains: dict[str, dict[str, float]] = defaultdict(dict)
slot_of: dict[str, int] = {}
preamble_count: dict[str, int] = defaultdict(int)
preamble_of: dict[str, dict[str, int]] = defaultdict(dict)


def say(**line: Any) -> None:
    print(json.dumps(line), flush=True)


def choose_channels() -> None:
    """Each station keeps what it holds, and adds the quietest channels that no rival wants."""
    for station, own in verdicts.items():
        rivals = {far for near in own["neighbours"] for far in [near, *verdicts[near]["neighbours"]]} - {station}
        taken = {channel for rival in rivals for channel in wants.get(rival, [])}
        held = set(own["held"])
        ranked = sorted(zip(own["available"], own["headroom_db"]), key=lambda pair: (pair[0] not in held, -pair[1]))
        wants[station] = [channel for channel, _ in ranked if channel not in taken][:own["demand"]]
        say(station=station, want=wants[station])


def choose_slots(noise_dbm: float) -> None:
    """Each device has a slot to itself, at the station that hears it best."""
    best: dict[str, tuple[float, str]] = {}
    for station, heard in gains.items():
        for device, gain_db in heard.items():
            slot_of.setdefault(device, len(slot_of))
            best[device] = max(best.get(device, (gain_db, station)), (gain_db, station))
    for station in gains:
        devices = {
            device: {"slot": slot_of[device], "power_dbm": min(60, noise_dbm + ARRIVAL_DB - gain_db)}
            for device, (gain_db, owner) in best.items() if owner == station
        }
        say(station=station, schedule={"slots": len(slot_of), "devices": devices})


def choose_preambles(station: str, active: list[Any]) -> None:
    """A device that has no preamble gets the one with the fewest devices."""
    plan, count = preamble_of[station], preamble_count[station]
    users = Counter(plan.values())
    moved = {}
    for device in (device for slot in active for device in slot["devices"]):
        if count > 0 and plan.get(device, count) >= count:
            plan[device] = moved[device] = min(range(count), key=lambda preamble: users[preamble])
            users[plan[device]] += 1
    say(station=station, access={"barring": 1, "moved": moved})


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C needs no traceback.
    network = json.loads(input())["start"]["network"]
    news: set[str] = set()
    for line in map(json.loads, sys.stdin):
        station = line.get("station")
        news.update(line)
        if "verdicts" in line:
            verdicts[station] = line["verdicts"]
        elif "heard" in line:
            gains[station] = {each["device"]: each["gain_db"] for each in line["heard"]}
        elif "preambles" in line:
            preamble_count[station] = line["preambles"]
            preamble_of[station].clear()
        elif "activity" in line:
            choose_preambles(station, line["activity"]["active"])
        elif "settle" in line:
            if "verdicts" in news:
                choose_channels()
            if "heard" in news:
                choose_slots(network["slots"]["noise_dbm"])
            news.clear()
            say(settle=line["settle"])


if __name__ == "__main__":
    main()
