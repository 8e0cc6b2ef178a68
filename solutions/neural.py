"""Neural taggers and language models in NumPy: a window network and an Elman network.

Vectors are rows. `params` holds the embeddings E, the hidden layer W and b, the output layer U
and c, and for an Elman network the recurrent weights R.
"""

import math

import numpy as np

Params = dict[str, np.ndarray]
BOUNDARY = 0  # the id of <s> as an input, and of </s> as an output


def make_windows(ids: list[int], offsets: list[int]) -> np.ndarray:
    """Whole numbers, shaped (T, K): row t holds ids[t + offset] for each of the K offsets.

    A place outside the sentence holds BOUNDARY.
    """
    ### BEGIN SOLUTION
    inside = range(len(ids))
    return np.array(
        [[ids[t + o] if t + o in inside else BOUNDARY for o in offsets] for t in inside]
    )
    ### END SOLUTION


def cross_entropy(scores: np.ndarray, targets: list[int]) -> tuple[float, np.ndarray]:
    """(loss, its gradient for `scores`), where loss is the mean over t of -log2 P[t, targets[t]].

    P[t] = softmax(scores[t]) = exp(scores[t]) / sum(exp(scores[t])).
    """
    ### BEGIN SOLUTION
    rows = np.arange(len(targets))
    shifted = scores - scores.max(axis=1, keepdims=True)
    exps = np.exp(shifted)
    totals = exps.sum(axis=1)
    nats = np.log(totals) - shifted[rows, targets]
    errors = exps / totals[:, None]
    errors[rows, targets] -= 1
    scale = 1 / (len(targets) * math.log(2))
    return float(nats.sum()) * scale, errors * scale
    ### END SOLUTION


def window_scores(params: Params, windows: np.ndarray) -> np.ndarray:
    """tanh(x W + b) U + c for each window, where x is its words' embeddings end to end."""
    ### BEGIN SOLUTION
    x = params["E"][windows].reshape(len(windows), -1)
    return np.tanh(x @ params["W"] + params["b"]) @ params["U"] + params["c"]
    ### END SOLUTION


def window_loss(
    params: Params, windows: np.ndarray, targets: list[int], decay: float = 0.0
) -> tuple[float, Params]:
    """(loss, its gradient for each array of `params`).

    loss = the cross-entropy of the windows' scores + decay / 2 * (sum of squares of E, W and U).
    """
    ### BEGIN SOLUTION
    x = params["E"][windows].reshape(len(windows), -1)
    hidden = np.tanh(x @ params["W"] + params["b"])
    loss, d_scores = cross_entropy(hidden @ params["U"] + params["c"], targets)

    d_sums = (d_scores @ params["U"].T) * (1 - hidden**2)
    d_x = (d_sums @ params["W"].T).reshape(*windows.shape, -1)
    gradients = {
        "E": np.zeros_like(params["E"]),
        "W": x.T @ d_sums,
        "b": d_sums.sum(axis=0),
        "U": hidden.T @ d_scores,
        "c": d_scores.sum(axis=0),
    }
    np.add.at(gradients["E"], windows, d_x)
    for name in ("E", "W", "U"):
        loss += decay / 2 * float(np.sum(params[name] ** 2))
        gradients[name] += decay * params[name]
    return loss, gradients
    ### END SOLUTION


def elman_states(params: Params, inputs: list[int]) -> np.ndarray:
    """Shaped (T, H): h[t] = tanh(E[inputs[t]] W + h[t - 1] R + b), starting from zeros."""
    ### BEGIN SOLUTION
    state = np.zeros_like(params["b"])
    states = []
    for word in inputs:
        state = np.tanh(params["E"][word] @ params["W"] + state @ params["R"] + params["b"])
        states.append(state)
    return np.array(states)
    ### END SOLUTION


def elman_loss(params: Params, inputs: list[int], targets: list[int]) -> tuple[float, Params]:
    """(loss, its gradient for each array of `params`), by back-propagation through all of time.

    loss = the cross-entropy of the scores h[t] U + c.
    """
    ### BEGIN SOLUTION
    states = elman_states(params, inputs)
    loss, d_scores = cross_entropy(states @ params["U"] + params["c"], targets)

    d_states = d_scores @ params["U"].T
    d_sums = np.zeros_like(states)
    from_next = np.zeros_like(params["b"])
    for t in reversed(range(len(inputs))):
        d_sums[t] = (d_states[t] + from_next) * (1 - states[t] ** 2)
        from_next = d_sums[t] @ params["R"].T
    gradients = {
        "E": np.zeros_like(params["E"]),
        "W": params["E"][inputs].T @ d_sums,
        "R": states[:-1].T @ d_sums[1:],
        "b": d_sums.sum(axis=0),
        "U": states.T @ d_scores,
        "c": d_scores.sum(axis=0),
    }
    np.add.at(gradients["E"], inputs, d_sums @ params["W"].T)
    return loss, gradients
    ### END SOLUTION


def elman_probabilities(params: Params, sentence: list[int]) -> np.ndarray:
    """Shaped (T + 1,): the probability of each word after those before it, and then of </s>."""
    ### BEGIN SOLUTION
    inputs, targets = [BOUNDARY, *sentence], [*sentence, BOUNDARY]
    scores = elman_states(params, inputs) @ params["U"] + params["c"]
    exps = np.exp(scores - scores.max(axis=1, keepdims=True))
    return exps[np.arange(len(targets)), targets] / exps.sum(axis=1)
    ### END SOLUTION


def best_mixture(
    neural: np.ndarray, ngram: np.ndarray, candidates: list[float]
) -> tuple[float, float]:
    """(weight, perplexity) for the candidate whose mixture has the lowest perplexity.

    Token i gets weight * neural[i] + (1 - weight) * ngram[i]. Any best one may win a tie.
    """

    ### BEGIN SOLUTION
    def perplexity(weight: float) -> float:
        mixed = weight * neural + (1 - weight) * ngram
        return float(2 ** -np.log2(mixed).mean())

    best = min(candidates, key=perplexity)
    return best, perplexity(best)
    ### END SOLUTION
