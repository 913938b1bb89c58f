"""Prints the seconds of one training step of a logic machine in PyTorch, and its number of weights.

Arguments: objects, depth, breadth, the arity of the target, threads. As in the product, it has eight predicates of each
arity, is given eight binary ones, takes batches of four, and leaves out the units that cannot reach the target.
"""
import itertools
import sys
import time

import torch

objects, depth, breadth, goal, threads = map(int, sys.argv[1:])
WIDTH, BATCH = 8, 4
torch.set_num_threads(threads)


def orders(arity):
    return list(itertools.permutations(range(1, arity + 1)))


def others(arity):
    """1 where the last object of a tuple is none of those before it."""
    grid = torch.meshgrid(*[torch.arange(objects)] * arity, indexing="ij")
    mask = torch.ones([objects] * arity)
    for earlier in grid[:-1]:
        mask = mask * (earlier != grid[-1])
    return mask[..., None]


masks = {arity: others(arity) for arity in range(1, breadth + 1)}
layers, present = [], {2}
for layer in range(depth):
    inputs = {arity: (arity - 1 in present) + (arity in present) + 2 * (arity + 1 in present) for arity in range(breadth + 1)}
    present = {arity for arity in inputs if inputs[arity] and abs(arity - goal) < depth - layer}
    layers.append({arity: torch.nn.Linear(inputs[arity] * WIDTH * len(orders(arity)), WIDTH) for arity in present})
head = torch.nn.Linear(WIDTH, 1)
weights = [weight for unit in [head, *(unit for layer in layers for unit in layer.values())] for weight in unit.parameters()]
adam = torch.optim.Adam(weights, lr=0.005)
facts = (torch.rand(BATCH, objects, objects, WIDTH) < 0.1).float()
labels = (torch.rand(BATCH, *[objects] * goal, 1) < 0.1).float()


def conclude(unit, arity, known):
    parts = [known[arity]] if arity in known else []
    if arity - 1 in known:
        parts.append(known[arity - 1].unsqueeze(-2).expand(BATCH, *[objects] * arity, WIDTH))
    if arity + 1 in known:
        masked = known[arity + 1] * masks[arity + 1]
        parts += [masked.max(-2).values, (masked + (1 - masks[arity + 1])).min(-2).values]
    joined = torch.cat(parts, -1)
    return torch.sigmoid(unit(torch.cat([joined.permute(0, *order, arity + 1) for order in orders(arity)], -1)))


def step():
    started, known = time.perf_counter(), {2: facts}
    for layer in layers:
        known = {arity: conclude(unit, arity, known) for arity, unit in layer.items()}
    adam.zero_grad()
    torch.nn.functional.binary_cross_entropy_with_logits(head(known[goal]), labels).backward()
    adam.step()
    return time.perf_counter() - started


print(sorted(step() for _ in range(41))[20], sum(weight.numel() for weight in weights))
