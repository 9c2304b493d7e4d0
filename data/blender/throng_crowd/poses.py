"""Chooses the few poses that stand in for all the frames of a character's clips."""
from typing import Any, NamedTuple

import numpy

from .character import Character
from .table import Numbers

SAMPLES_A_SECOND = 30
CLOSE_ENOUGH = 0.01  # metres, at any joint


class Poses(NamedTuple):
    placed: Numbers  # a matrix for each pose and joint
    # For each sample of each clip, the pose that is shown. Last comes the rest pose, which the
    # table calls clip -2.
    stand_ins: Numbers
    clip_starts: Numbers  # where each clip begins among the samples, and then where all end


def choose_poses(character: Character, clips: list[dict[str, Any]], max_poses: int) -> Poses:
    """Greedy farthest-point sampling, weighted by how often each clip is played."""
    samples, weights = [], []
    for number, clip in enumerate(clips):
        count = int(clip["seconds"] * SAMPLES_A_SECOND) + 1 if clip["plays"] else 1
        samples.append(character.place_joints(number, numpy.arange(count) / SAMPLES_A_SECOND))
        weights.append(numpy.full(count, (clip["plays"] / count) ** 0.25))
    samples.append(character.place_joints(None, numpy.zeros(1)))
    weights.append(numpy.zeros(1))
    placed, weight = numpy.concatenate(samples), numpy.concatenate(weights)

    # A point some way along each joint's axes shows its turn as well as its place.
    marks = (placed[:, :, :3] @ [0.05, 0.05, 0.05, 1]).astype(numpy.float32)
    chosen: list[int] = []
    miss = numpy.full(len(placed), 1000.0)
    stand_ins = numpy.zeros(len(placed), numpy.int32)
    sample = int(weight.argmax()) if weight.any() else len(placed) - 1
    while True:
        distance = numpy.sqrt(numpy.square(marks - marks[sample]).sum(axis=2).max(axis=1))
        stand_ins[distance < miss] = len(chosen)
        miss = numpy.minimum(miss, distance)
        chosen.append(sample)
        need = weight * miss * (miss > CLOSE_ENOUGH)
        sample = int(need.argmax())
        if len(chosen) >= max_poses or need[sample] == 0:
            break
    starts = numpy.cumsum([0] + [len(part) for part in samples[:-1]])
    return Poses(placed[chosen], stand_ins, starts)


def poses_shown(stand_ins: Numbers, clip_starts: Numbers, clip: Numbers, time: Numbers) -> Numbers:
    """The pose of each agent."""
    ends = numpy.append(clip_starts[1:], len(stand_ins))
    row = numpy.where(clip < 0, len(clip_starts) - 1, clip)
    sample = clip_starts[row] + numpy.rint(time * SAMPLES_A_SECOND).astype(int)
    shown: Numbers = stand_ins[numpy.minimum(sample, ends[row] - 1)]
    return shown
