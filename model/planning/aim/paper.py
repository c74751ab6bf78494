"""The Quality paper's three optimisers."""

from functools import lru_cache

import numpy as np

from viewfield.model.geometry import Floats, Indices
from viewfield.model.planning.aim.ground import FINE, ground_of
from viewfield.model.planning.aim.layout import Layout, best_pose
from viewfield.model.planning.aim.options import Aiming
from viewfield.model.planning.aim.poses import sectors_of
from viewfield.model.planning.aim.search import Search

# The paper leaves these two open: how finely a gene turns, and how many strangers join.
_GENE_HEADINGS = 360
_NEWCOMERS = 0.1
_CACHED_MARKS = 20_000_000


def _in_sectors(search: Search, count: int, share: float) -> Layout:
    with search.stage(0, share):
        ground = ground_of(search.start, search.objective, FINE)
        return search.layout(ground, lambda camera: sectors_of(camera, count))


def greedy(search: Search, options: Aiming) -> None:
    """Algorithm 1. Each camera ignores the others, so the whole can end worse than it began."""
    layout = _in_sectors(search, options.sectors, 0.95)
    for number, choices in enumerate(layout.free):
        search.tick(0.95)
        layout.move(number, best_pose(choices.gains(layout.worth), 0))
        search.offer(layout.free, layout.poses, layout.value)
    search.passes = 1
    search.propose(layout.free, layout.poses, layout.value)
    search.confirm(even_if_worse=True)


def pseudo_greedy(search: Search, options: Aiming) -> None:
    """Algorithm 2."""
    layout = _in_sectors(search, options.sectors, 0.8)
    with search.stage(0.8, 1):
        descend(search, layout, len(layout.free))
    search.confirm()


def descend(search: Search, layout: Layout, most_passes: int) -> None:
    """Give each camera in turn its best pose among the others, until a pass changes nothing."""
    for done in range(most_passes):
        before = list(layout.poses)
        for number, present in enumerate(before):
            search.tick(done / (done + 2))
            layout.put(number, best_pose(layout.lift(number), present))
            search.offer(layout.free, layout.poses, layout.value)
        search.passes += 1
        search.plot()
        if layout.poses == before:
            return


def genetic(search: Search, options: Aiming) -> None:
    """Section V-C. A chromosome has a pose for each camera, and the first one is the start."""
    layout = _in_sectors(search, _GENE_HEADINGS, 0.3)
    free, worth = layout.free, layout.left_by_fixed()
    settled = float(layout.worth.sum() - worth.sum())
    counts = np.array([choices.count for choices in free])
    random = np.random.default_rng(options.seed)

    @lru_cache(maxsize=_CACHED_MARKS // max(1, *(len(choices.marks) for choices in free)))
    def earned(number: int, pose: int) -> Indices:
        return free[number].earned(pose)

    def fitness(genes: list[int], share: float) -> float:
        search.tick(0.3 + 0.7 * share)
        covered = np.zeros(len(worth), bool)
        covered[np.concatenate([earned(*gene) for gene in enumerate(genes)])] = True
        value = settled + float(np.einsum("i,i", worth, covered))
        search.offer(free, genes, value)
        return value

    population = random.integers(counts, size=(options.chromosomes, len(free)))
    population[0] = 0
    for generation in range(options.generations + 1):
        share = generation / (options.generations + 1)
        scores = np.array([fitness(genes, share) for genes in population.tolist()])
        search.passes = generation
        search.plot()
        population = next_generation(population, scores, counts, options, random)
    search.confirm()


def next_generation(
    population: Indices, scores: Floats, counts: Indices, rates: Aiming, random: np.random.Generator
) -> Indices:
    """The fittest, then children of parents drawn by roulette wheel, then random newcomers."""
    size, genes = population.shape
    newcomers = int(size * _NEWCOMERS)
    wanted = size - 1 - newcomers
    pairs, wheel = (wanted + 1) // 2, scores.clip(min=1e-300)
    parents = population[random.choice(size, (2, pairs), p=wheel / wheel.sum())]
    swapped = np.arange(genes) >= random.integers(1, max(genes, 2), (pairs, 1))
    swapped &= random.random((pairs, 1)) < rates.crossover
    children = np.where(swapped, parents[::-1], parents).reshape(-1, genes)[:wanted]
    mutated = random.random(children.shape) < rates.mutation
    children = np.where(mutated, random.integers(counts, size=children.shape), children)
    strangers = random.integers(counts, size=(newcomers, genes))
    return np.vstack([population[scores.argmax()], children, strangers])
