"""Chooses the few poses that stand in for all the frames of a character's clips."""
from typing import Any, NamedTuple

import numpy

from .character import TO_BLENDER, Character
from .table import Numbers

SAMPLES_A_SECOND = 30
CLOSE_ENOUGH = 0.01  # metres, at any joint


class Poses(NamedTuple):
    """Samples are those of each clip in turn. Last comes the rest pose, which the table calls clip
    -2. Lifts and sockets are in Blender's axes."""
    placed: Numbers  # a matrix for each pose and joint
    stand_ins: Numbers  # for each sample, the pose that is shown
    clip_starts: Numbers  # where each clip begins among the samples, and then where all end
    lifts: Numbers  # for each sample, what moves its stand-in onto the seat
    sockets: Numbers  # for each sample and each joint that was asked for, a matrix of three rows


def spread_out(marks: Numbers, weight: Numbers, max_count: int) -> tuple[list[int], Numbers]:
    """Greedy weighted farthest-point sampling. Gives the chosen samples, and the nearest of them
    for every sample."""
    def distances(some: Any, sample: int) -> Numbers:
        gaps = marks[some] - marks[sample]
        result: Numbers = numpy.sqrt(numpy.einsum("ijk,ijk->ij", gaps, gaps).max(axis=1))
        return result

    chosen = [int(weight.argmax()) if weight.any() else len(marks) - 1]
    miss = distances(slice(None), chosen[0])
    nearest = numpy.zeros(len(marks), numpy.int32)
    while len(chosen) < max_count:
        need = weight * miss * (miss > CLOSE_ENOUGH)
        sample = int(need.argmax())
        if need[sample] == 0:
            break
        # By the triangle inequality, no others can be nearer to it than to their stand-ins.
        some = numpy.flatnonzero(distances(chosen, sample)[nearest] < 2 * miss)
        distance = distances(some, sample)
        nearest[some[distance < miss[some]]] = len(chosen)
        miss[some] = numpy.minimum(miss[some], distance)
        chosen.append(sample)
    return chosen, nearest


def place_socket(character: Character, placed: Numbers, shown: Numbers, joint: int,
                 skinning: Numbers) -> Numbers:
    """Where a rigid piece is for each sample, whose stand-in is the sample `shown`. A joint that
    moves no skin, such as a grip, keeps its own turn and follows the hand of the stand-in."""
    anchor = joint
    while not skinning[anchor] and character.parents[anchor] >= 0:
        anchor = character.parents[anchor]
    socket = placed[shown, joint]
    if anchor != joint:
        socket = placed[:, joint].copy()
        socket[:, :3, 3] += placed[shown, anchor, :3, 3] - placed[:, anchor, :3, 3]
    moved: Numbers = TO_BLENDER @ socket
    return moved


def choose_poses(character: Character, clips: list[dict[str, Any]], max_poses: int,
                 meshes: list[int], sockets: list[int]) -> Poses:
    """For those meshes. The more a clip is played, the more poses it gets."""
    samples, weights = [], []
    for number, clip in enumerate(clips):
        count = int(clip["seconds"] * SAMPLES_A_SECOND) + 1 if clip["plays"] else 1
        samples.append(character.place_joints(number, numpy.arange(count) / SAMPLES_A_SECOND))
        weights.append(numpy.full(count, (clip["plays"] / count) ** 0.25))
    samples.append(character.place_joints(None, numpy.zeros(1)))
    weights.append(numpy.zeros(1))
    counts = [len(part) for part in samples]
    placed = numpy.concatenate(samples)
    del samples

    # A point some way along each joint's axes shows its turn as well as its place.
    skinning = numpy.any([character.weights(mesh).any(axis=0) for mesh in meshes], axis=0)
    marks = (placed[:, :, :3] @ numpy.array([0.05, 0.05, 0.05, 1], numpy.float32))[:, skinning]
    chosen, stand_ins = spread_out(marks, numpy.concatenate(weights), max_poses)
    shown = numpy.array(chosen)[stand_ins]

    hips = placed[:, skinning.argmax(), :, 3]
    seated = numpy.repeat([bool(clip.get("seated")) for clip in clips] + [False], counts)
    lifts = (hips - hips[shown]) @ TO_BLENDER.T * seated[:, None]
    matrices = [place_socket(character, placed, shown, joint, skinning) for joint in sockets]
    return Poses(placed[chosen], stand_ins, numpy.cumsum([0] + counts[:-1]), lifts,
                 numpy.stack(matrices, axis=1) if sockets else numpy.zeros(0))


def samples_shown(clip_starts: Numbers, count: int, clip: Numbers, time: Numbers) -> Numbers:
    """The sample of each agent, among `count`."""
    ends = numpy.append(clip_starts[1:], count)
    row = numpy.where(clip < 0, len(clip_starts) - 1, clip)
    sample = clip_starts[row] + numpy.rint(time * SAMPLES_A_SECOND).astype(int)
    shown: Numbers = numpy.minimum(sample, ends[row] - 1)
    return shown
