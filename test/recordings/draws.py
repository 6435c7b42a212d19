"""The random numbers of one seed, right and wrong. Each source yields blocks [step, path, ...] of an even length."""

import numpy as np


def normal(rng, shape):
    while True:
        yield rng.standard_normal(shape)


def uniform(rng, shape):
    while True:
        yield rng.uniform(-np.sqrt(3), np.sqrt(3), shape)


def student(rng, shape):
    while True:
        yield np.sqrt(3 / 5) * rng.standard_t(5, shape)


def used_twice(rng, shape):
    for block in normal(rng, (shape[0] // 2, *shape[1:])):
        yield np.repeat(block, 2, axis=0)


def _edited(edit):
    def source(rng, shape):
        for block in normal(rng, shape):
            edit(block)
            yield block

    return source


@_edited
def repeated_half(block):
    half = block.shape[1] // 2
    block[:, half : 2 * half] = block[:, :half]


@_edited
def repeated_pair(block):
    paths = block.shape[1]
    block[:, 2 * paths // 3] = block[:, paths // 7]


@_edited
def antithetic(block):
    block[:, 1::2] = -block[:, :-1:2]


@_edited
def one_number(block):
    block[..., 1:] = block[..., :1]


@_edited
def mirrored(block):
    half = block.shape[-1] // 2
    block[..., -half:] = block[..., half - 1 :: -1]


@_edited
def quiet_quarter(block):
    n = block.shape[-1]
    block[..., n // 2 : 3 * n // 4] = 0


def reseeded(period):
    """Starts again after `period` steps, a multiple of the block's length."""

    def source(rng, shape):
        state = rng.bit_generator.state
        while True:
            rng.bit_generator.state = state
            for _ in range(period // shape[0]):
                yield rng.standard_normal(shape)

    return source


def autoregressive(memory):
    """Correlated over `memory` steps. Long sums have the variance of white noise."""
    rho = np.exp(-1 / memory)

    def source(rng, shape):
        level = np.sqrt((1 - rho) / (1 + rho)) * rng.standard_normal(shape[1:])
        for block in normal(rng, shape):
            block *= 1 - rho
            for row in block:
                row += rho * level
                level = row
            yield block

    return source
