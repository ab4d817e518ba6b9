"""Rewrites the library's messages, which name the program's flags, to name keywords."""

import re

# Text in quotes comes from the user's file, so it is matched only to be left alone.
_QUOTED_OR_FLAG = re.compile(
    r"""(?<!\w)'.*?'(?=[\s,;:]|$)
    | (?<!\S)--(?:
        columns\ (?P<positions>[\d+]+(?:,[\d+]+)+)
      | columns\ (?P<roles>SOURCE,TARGET\[,WEIGHT\])
      | format\ (?P<format>matrix|edge-list|sif|ncol)
      | (?P<valued>weight|names|separator)\ (?P<value>'.*?')
      | threads\ (?P<threads>\d+)
      | (?P<name>columns|format|header|no-header|min-weight|max-weight|memory-limit|weight|names
          |ignore-weights|combine|member|separator|comments|no-comments
          |norm|cap|threshold|unlisted|distances)
    )(?=[\s,;)]|$)""",
    re.VERBOSE,
)


def _keyword(match: re.Match[str]) -> str:
    is_subject = match.start() == 0  # As in "--format must be one of".
    if match["valued"]:
        return f"{match['valued']}={match['value']}"
    if match["positions"] and "+" in match["positions"]:
        return f"columns={match['positions']!r}"
    if match["positions"]:
        return f"columns=({match['positions'].replace(',', ', ')})"
    if match["roles"]:
        return "columns=(source, target[, weight])"
    if match["format"]:
        return f"format={match['format']!r}"
    if match["threads"]:
        return f"threads={match['threads']}"
    if match["name"] in ("no-header", "no-comments"):
        return f"{match['name'].removeprefix('no-')}=False"
    if match["name"] == "ignore-weights":
        return "weight=None"
    if match["name"] in ("header", "comments", "distances") and not is_subject:
        return f"{match['name']}=True"
    if match["name"]:
        return match["name"].replace("-", "_") + ("" if is_subject else "=")
    return match[0]


def with_keywords(message: bytes) -> str:
    return _QUOTED_OR_FLAG.sub(_keyword, message.decode(errors="replace"))
