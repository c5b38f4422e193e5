"""Work that dbt does on every run and our own project does not need.

Each reaches into dbt 1.11, which is pinned. The shares are of a small refresh's processor time.
"""

import re
from collections import defaultdict
from contextlib import suppress
from functools import cache
from itertools import chain
from typing import Any

# The macros that dbt calls from Python while it builds tables, views, seeds and tests.
_CALLED_BY_DBT = """
    materialization_seed_default materialization_test_default py_script_postfix list_schemas
    create_schema list_relations_without_caching get_columns_in_relation drop_relation
    get_empty_subquery_sql get_where_subquery check_schema_exists rename_relation truncate_relation
"""


def drop_debug_events() -> None:
    """dbt words each one in full before it finds that no log wants it: 10%."""
    from dbt_common.events.base_types import BaseEvent, DebugLevel, EventLevel
    from dbt_common.events.event_manager import EventManager
    from dbt_common.events.event_manager_client import ctx_set_event_manager

    class WithoutDebug(EventManager):
        def fire_event(self, e: BaseEvent, level: Any = None, *args: Any, **kwargs: Any) -> None:
            if (level or e.level_tag()) != EventLevel.DEBUG:
                if isinstance(e, DebugLevel):  # a few are raised to warnings as they are fired
                    BaseEvent.__init__(e, **vars(e)["fields"])
                super().fire_event(e, level, *args, **kwargs)

    def put_off(event: DebugLevel, **fields: Any) -> None:
        vars(event)["fields"] = fields

    DebugLevel.__init__ = put_off  # type: ignore[assignment, method-assign]
    ctx_set_event_manager(WithoutDebug())


def compile_serialisers_when_used() -> None:
    """Importing dbt compiles them for classes that a build never uses: 3%."""
    from mashumaro.config import BaseConfig

    BaseConfig.lazy_compilation = True


def stored_manifest(parse: bytes) -> Any:
    """None if it is damaged. `dbt parse` takes 0.2 s to find that our code has not changed."""
    from dbt.contracts.graph.manifest import Manifest
    from dbt.parser.manifest import extended_mashumuro_decoder

    with suppress(Exception):
        return Manifest.from_msgpack(parse, decoder=extended_mashumuro_decoder)
    return None


def skip_repeated_work() -> None:
    """dbt checks again the settings that it has parsed, and makes three constants anew: 9%."""
    from dbt.context import base
    from dbt_common import behavior_flags, dataclass_schema
    from dbt_common.clients import agate_helper

    patch: Any = setattr
    patch(dataclass_schema.dbtClassMixin, "validate", classmethod(lambda *_: None))
    patch(behavior_flags.BehaviorFlagRendered, "_default_source", staticmethod(str))
    patch(base, "get_context_modules", cache(base.get_context_modules))
    patch(agate_helper, "empty_table", cache(agate_helper.empty_table))


def wrap_in_ephemeral_models() -> None:
    """dbt parses a model's SQL only to find its `with`, which a subquery does not need: 8%."""
    import dbt.compilation

    def wrapped(sql: str, ctes: list[Any]) -> str:
        return f"with {', '.join(cte.sql for cte in ctes)} from (\n{sql}\n)" if ctes else sql

    dbt.compilation.inject_ctes_into_sql = wrapped


def forget_unused_macros(manifest: Any) -> None:
    """dbt binds every macro afresh, twice for each node, and we reach under half: 6%."""
    unused = defaultdict(list)  # by the name that calls them, which dbt dispatches to a prefix
    for macro in manifest.macros.values():
        unused[macro.name.rpartition("__")[2]].append(macro)

    texts = [
        _CALLED_BY_DBT,
        *(m.name for m in manifest.macros.values() if m.package_name == "bycatch"),
    ]
    texts += (name for node in manifest.nodes.values() for name in node.depends_on.macros)
    while texts:
        for word in set(re.findall(r"[a-z]+(?:_[a-z]+)*", texts.pop())):
            texts += (macro.macro_sql for macro in unused.pop(word, ()))
    for macro in chain(*unused.values()):
        del manifest.macros[macro.unique_id]
    manifest._macros_by_name = manifest._macros_by_package = None
