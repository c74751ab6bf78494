"""Train the wall finder on made-up plans: `python -m tools.wall_finder.train OUT.npz [STEPS]`.

It needs PyTorch, NumPy, Pillow and Shapely. `model/importing/walls/network.py` runs the result, and
must be changed along with `Network`.
"""

import sys
from collections import deque
from random import Random

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from tools.wall_finder.plans import draw_plan

SEED, STEPS, BATCH, RATE = 27, 15_000, 6, 0.004
# The side of an example in cells, and the channels at each level of the network.
CELLS, WIDTHS = 96, (16, 32, 64, 80)
# Nothing, wall, door, window, column. The rare ones count for more.
WORTH = torch.tensor([1.0, 2.0, 3.5, 2.0, 3.0])


def _layer(inputs: int, outputs: int, stride: int = 1, spread: int = 1) -> nn.Sequential:
    convolution = nn.Conv2d(inputs, outputs, 3, stride, spread, spread, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class Network(nn.Module):
    """A U-Net, from darkness to a score for each class in each cell of 2 × 2 pixels."""

    def __init__(self) -> None:
        super().__init__()
        layers: dict[str, nn.Module] = {"first": _layer(4, WIDTHS[0])}
        for level in (1, 2, 3):
            fine, coarse = WIDTHS[level - 1 : level + 1]
            layers[f"down{level}"] = _layer(fine, coarse, stride=2)
            layers[f"look{level}"] = _layer(coarse, coarse)
            layers[f"join{level}"] = _layer(coarse, coarse, spread=2 if level == 3 else 1)
            layers[f"up{level}"] = nn.Conv2d(coarse, fine, 1)
        self.layers = nn.ModuleDict(
            layers | {"last": nn.Conv2d(WIDTHS[0], len(WORTH), 3, padding=1)}
        )

    def forward(self, darkness: torch.Tensor) -> torch.Tensor:
        cells = functional.pixel_unshuffle(darkness, 2).contiguous(
            memory_format=torch.channels_last
        )
        levels = [self.layers["first"](cells)]
        for level in (1, 2, 3):
            levels.append(self.layers[f"look{level}"](self.layers[f"down{level}"](levels[-1])))
        seen = levels.pop()
        for level in (3, 2, 1):
            seen = self.layers[f"up{level}"](self.layers[f"join{level}"](seen))
            seen = levels.pop() + functional.interpolate(seen, scale_factor=2.0)
        return self.layers["last"](functional.relu(seen))


def save(network: Network, path: str) -> None:
    """Write each layer as (row, column, input, output), with its normalisation folded in."""
    arrays = {}
    for name, layer in network.eval().layers.items():
        plain = (
            nn.utils.fuse_conv_bn_eval(*layer[:2]) if isinstance(layer, nn.Sequential) else layer
        )
        arrays[name] = plain.weight.detach().permute(2, 3, 1, 0).numpy().astype(np.float16)
        arrays[f"{name}_bias"] = plain.bias.detach().numpy()
    np.savez_compressed(path, **arrays)
    network.train()


def _example(dice: Random, plan: tuple[np.ndarray, np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    grey, answer = plan
    y, x = (dice.randint(0, len(answer) - CELLS) for _ in range(2))
    grey = grey[2 * y : 2 * (y + CELLS), 2 * x : 2 * (x + CELLS)]
    answer = answer[y : y + CELLS, x : x + CELLS]
    turns, flip = dice.randrange(4), dice.choice([1, -1])
    grey, answer = (np.rot90(array, turns)[::flip] for array in (grey, answer))
    shades = np.linspace(1, 0, 256) ** dice.uniform(0.65, 1.3) * dice.uniform(0.6, 1.5)
    return shades.clip(0, 1).astype(np.float32)[grey], answer


def train(path: str, steps: int) -> None:
    torch.set_num_threads(1)
    torch.manual_seed(SEED)
    dice, network = Random(SEED), Network().to(memory_format=torch.channels_last)
    optimiser = torch.optim.AdamW(
        network.parameters(), betas=(0.9, 0.98), weight_decay=0.03, fused=True
    )
    plans = deque((draw_plan(dice.getrandbits(32)) for _ in range(40)), maxlen=2000)
    losses = []
    for step in range(1, steps + 1):
        if step % 4 == 0:
            plans.append(draw_plan(dice.getrandbits(32)))
        optimiser.param_groups[0]["lr"] = RATE * min(step / 100, 1, 0.01 + 1.6 * (1 - step / steps))
        examples = [_example(dice, dice.choice(plans)) for _ in range(BATCH)]
        darkness, answer = (
            torch.from_numpy(np.array(part)) for part in zip(*examples, strict=True)
        )
        with torch.autocast("cpu", torch.bfloat16):
            scores = network(darkness[:, None])
        # With the classes first, the softmax runs on many cells at once.
        scores = scores.float().transpose(0, 1).reshape(1, len(WORTH), -1).contiguous()
        loss = functional.cross_entropy(scores, answer.long().reshape(1, -1), WORTH)
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        losses.append(loss.item())
        if step % 200 == 0 or step == steps:
            print(f"step {step}: loss {np.mean(losses[-200:]):.3f}", flush=True)
            save(network, path)


if __name__ == "__main__":
    train(sys.argv[1], int(sys.argv[2]) if sys.argv[2:] else STEPS)
