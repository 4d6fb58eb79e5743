"""Works out which of a page's blocks its true text was made of."""

from collections import Counter, defaultdict

import numpy as np

from cases import Floats, words

SEED = 3  # words that must agree before a match is followed


def common_runs(page: list[str], truth: list[str]) -> list[tuple[int, int, int]]:
    """Every maximal run of words that both have, as its length and its start in each."""
    starts = defaultdict(list)
    for at in range(len(truth) - SEED + 1):
        starts[tuple(truth[at : at + SEED])].append(at)
    runs = []
    for here in range(len(page)):
        for there in starts.get(tuple(page[here : here + SEED]), [])[:50]:
            if here and there and page[here - 1] == truth[there - 1]:
                continue
            length = SEED
            while here + length < len(page) and there + length < len(truth):
                if page[here + length] != truth[there + length]:
                    break
                length += 1
            runs.append((length, here, there))
    return runs


def content_shares(blocks: list[str], text: str) -> Floats:
    """For each block, the share of its words that the true text has.

    The longest runs are matched first and each true word only once, so of a heading and its copy in a table of
    contents, the heading is the one that counts.
    """
    block_words, lines = [words(block) for block in blocks], [words(line) for line in text.splitlines()]
    page, truth = [word for block in block_words for word in block], [word for line in lines for word in line]
    matched, used = np.zeros(len(page), bool), np.zeros(len(truth), bool)
    for length, here, there in sorted(common_runs(page, truth), key=lambda run: -run[0]):
        free = ~matched[here : here + length] & ~used[there : there + length]
        if free.sum() >= SEED:
            matched[here : here + length] |= free
            used[there : there + length] |= free

    line_ends = np.cumsum([len(line) for line in lines])
    unused = Counter(
        tuple(line) for line, end in zip(lines, line_ends, strict=True) if not used[end - len(line) : end].any()
    )
    shares = np.zeros(len(blocks), np.float32)
    for index, (block, end) in enumerate(
        zip(block_words, np.cumsum([len(block) for block in block_words]), strict=True)
    ):
        if not block:
            shares[index] = shares[index - 1]
        elif (share := matched[end - len(block) : end].mean()) or not unused[tuple(block)]:
            shares[index] = share
        else:
            unused[tuple(block)] -= 1
            shares[index] = 1
    return shares
