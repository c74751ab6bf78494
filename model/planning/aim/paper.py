"""The Quality paper's three optimisers."""

from functools import lru_cache

import numpy as np

from viewfield.model.geometry import Floats, Indices
from viewfield.model.planning.aim.layout import Layout, best_pose
from viewfield.model.planning.aim.objective import FINE, sample_objective
from viewfield.model.planning.aim.options import AimOptions
from viewfield.model.planning.aim.poses import sector_poses
from viewfield.model.planning.aim.search import Search

# The paper leaves these open: how finely a gene turns, and the share of random immigrants.
GENE_HEADINGS = 360
_IMMIGRANT_SHARE = 0.1
# This bounds the memory of the cache of what each pose covers.
_CACHED_ELEMENTS = 20_000_000
# It gives the roulette wheel a size when every score is zero.
_MIN_SCORE = 1e-300


def _sector_layout(search: Search, count: int, share: float) -> Layout:
    """A layout in which each camera has `count` headings. Making it takes `share` of the progress."""
    with search.stage(0, share):
        sampled = sample_objective(search.start, search.objective, FINE)
        return search.layout(sampled, lambda camera: sector_poses(camera, count))


def greedy(search: Search, options: AimOptions) -> None:
    """Algorithm 1. Each camera ignores the others, so the whole can end worse than it began."""
    layout = _sector_layout(search, options.sectors, 0.95)
    for number, pose_table in enumerate(layout.free):
        search.tick(0.95)
        layout.move(number, best_pose(pose_table.gains(layout.weights), 0))
        search.offer(layout.free, layout.poses, layout.value)
    search.passes = 1
    search.propose(layout.free, layout.poses, layout.value)
    search.confirm(even_if_worse=True)


def pseudo_greedy(search: Search, options: AimOptions) -> None:
    """Algorithm 2. Each camera in turn takes the sector that adds most to what the others cover."""
    layout = _sector_layout(search, options.sectors, 0.8)
    with search.stage(0.8, 1):
        descend(search, layout, len(layout.free))
    search.confirm()


def descend(search: Search, layout: Layout, max_passes: int) -> None:
    """Give each camera in turn its best pose among the others, until a pass changes nothing."""
    for done in range(max_passes):
        before = list(layout.poses)
        for number, current in enumerate(before):
            search.tick(done / (done + 2))
            layout.put_back(number, best_pose(layout.take_out(number), current))
            search.offer(layout.free, layout.poses, layout.value)
        search.passes += 1
        search.report_best()
        if layout.poses == before:
            return


def genetic(search: Search, options: AimOptions) -> None:
    """Section V-C. A chromosome has a pose for each camera, and the first one is the start."""
    layout = _sector_layout(search, GENE_HEADINGS, 0.3)
    free, weights = layout.free, layout.uncovered_by_fixed()
    fixed_value = float(layout.weights.sum() - weights.sum())
    counts = np.array([pose_table.count for pose_table in free])
    random = np.random.default_rng(options.seed)

    @lru_cache(
        maxsize=_CACHED_ELEMENTS // max(1, *(len(pose_table.elements) for pose_table in free))
    )
    def covered(number: int, pose: int) -> Indices:
        return free[number].covered(pose)

    def fitness(genes: list[int], share: float) -> float:
        search.tick(0.3 + 0.7 * share)
        is_covered = np.zeros(len(weights), bool)
        is_covered[np.concatenate([covered(*gene) for gene in enumerate(genes)])] = True
        value = fixed_value + float(np.einsum("i,i", weights, is_covered))
        search.offer(free, genes, value)
        return value

    population = random.integers(counts, size=(options.chromosomes, len(free)))
    population[0] = 0
    for generation in range(options.generations + 1):
        share = generation / (options.generations + 1)
        scores = np.array([fitness(genes, share) for genes in population.tolist()])
        search.passes = generation
        search.report_best()
        population = next_generation(population, scores, counts, options, random)
    search.confirm()


def next_generation(
    population: Indices,
    scores: Floats,
    counts: Indices,
    options: AimOptions,
    random: np.random.Generator,
) -> Indices:
    """Breed a population: the fittest, then children by roulette wheel, then random immigrants.

    `population` has shape (chromosomes, cameras), and `counts` is each camera's number of poses.
    """
    size, genes = population.shape
    immigrant_count = int(size * _IMMIGRANT_SHARE)
    child_count = size - 1 - immigrant_count
    pairs = (child_count + 1) // 2
    wheel = scores.clip(min=_MIN_SCORE)
    parents = population[random.choice(size, (2, pairs), p=wheel / wheel.sum())]
    # One-point crossover: a pair that crosses swaps its genes from a random point onwards.
    swapped = np.arange(genes) >= random.integers(1, max(genes, 2), (pairs, 1))
    swapped &= random.random((pairs, 1)) < options.crossover
    children = np.where(swapped, parents[::-1], parents).reshape(-1, genes)[:child_count]
    mutated = random.random(children.shape) < options.mutation
    children = np.where(mutated, random.integers(counts, size=children.shape), children)
    immigrants = random.integers(counts, size=(immigrant_count, genes))
    return np.vstack([population[scores.argmax()], children, immigrants])
