"""Features that a workspace does not use. A model with the tag `needs_<feature>` is then empty."""

from collections.abc import Iterable

from bycatch.settings import Settings


def unused_features(
    settings: Settings, feeds: Iterable[str] = (), has_versions: bool = False
) -> list[str]:
    """`feeds` are those that have a file."""
    in_use = {
        "versions": has_versions,
        "lengths": "observer_lengths" in feeds,
        "fractions": settings.discard_fractions,
        "observer_effects": settings.observer_effects,
        "indices": settings.indices,
        "model": settings.model,
        "strata": settings.strata or settings.pooling == "stratified",
    }
    return [feature for feature, setting in in_use.items() if not setting]
