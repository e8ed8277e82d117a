"""The Jinja template of the HTML page. It has no script and loads nothing."""

_STYLE = """
:root {
  color-scheme: light dark;
  --ink: #1d2330; --soft: #5d6678; --paper: #fff; --panel: #f4f5f8; --rule: #dde0e7;
  --right: #17694a; --wrong: #b3361b; --heat: 232 98 44;
}
@media (prefers-color-scheme: dark) {
  :root {
    --ink: #eceef3; --soft: #a0a8b8; --paper: #15181f; --panel: #1f232d; --rule: #333947;
    --right: #6fd3a6; --wrong: #ff9a7d; --heat: 186 66 20;
  }
}
body {
  max-width: 62rem; margin: 0 auto; padding: 2.5rem 1.25rem 4rem;
  font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
}
h1, h2 { margin: 0; line-height: 1.2; overflow-wrap: anywhere; }
h1 { font-size: 1.9rem; }
h2 { font-size: 1.35rem; margin-top: 3rem; padding-top: 1.5rem; border-top: 2px solid; }
h3 { font-size: 1rem; margin: 1.75rem 0 0; }
p { margin: .35rem 0 .75rem; color: var(--soft); }
summary { margin-top: 1rem; font-weight: 600; cursor: pointer; }
.note { padding: .5rem .8rem; background: var(--panel); border-left: 3px solid var(--soft); }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th { font-size: .8rem; font-weight: 600; color: var(--soft); }

.figures { min-width: 24rem; }
.figures th, .figures td {
  padding: .4rem .7rem; border-bottom: 1px solid var(--rule);
  text-align: right; white-space: nowrap;
}
.figures .text { text-align: left; white-space: normal; }
.headline { width: 100%; margin-bottom: 1rem; }
.headline td:nth-child(3) { font-weight: 700; }

.heat { border-collapse: separate; border-spacing: 2px; font-size: .75rem; }
.heat th { padding: .2rem .4rem; max-width: 12rem; overflow-wrap: break-word; }
.heat th[scope=row] { text-align: right; }
.heat th[scope=col] { vertical-align: bottom; }
.turned span { writing-mode: vertical-rl; rotate: 180deg; max-height: 12rem; text-align: left; }
.heat td {
  min-width: 2.7rem; height: 1.8rem; text-align: center; border-radius: 3px;
  background: var(--panel); print-color-adjust: exact;
}
.heat td[style] { background: rgb(var(--heat) / var(--level)); }
.heat td.diagonal { background: none; color: var(--soft); }

.errors { width: 100%; min-width: 44rem; font-size: .9rem; }
.errors tbody { border-top: 1px solid var(--rule); }
.errors th { width: 10rem; text-align: left; vertical-align: top; overflow-wrap: anywhere; }
.errors th, .errors td { padding: .2rem .35rem; }
.errors .left { text-align: right; width: 38%; }
.errors .count { text-align: right; color: var(--soft); }
.gold { color: var(--right); }
.predicted { color: var(--wrong); }
mark { padding: .05rem .3rem; border-radius: 3px; font-weight: 600; color: inherit;
  background: rgb(var(--heat) / .25); }
"""

_MACROS = """
{% macro figures(table, class="") %}
<div class="scroll"><table class="figures {{ class }}">
{% for row in [table.header] + table.rows %}
{% set element = "th" if loop.first else "td" %}
<tr>
  {%- for cell in row -%}
  <{{ element }}{% if loop.index0 in table.text_columns %} class="text"{% endif %}>
  {{- cell }}</{{ element }}>
  {%- endfor -%}
</tr>
{% endfor %}
</table></div>
{% endmacro %}

{% macro heat(map) %}
{% set turned = map.rows | map("length") | max > 6 %}
<p>Rows are gold tags and columns are predictions. These {{ map.rows | length }} tags hold
{{ "%.0f" % (100 * map.share) }}% of the errors.</p>
<div class="scroll"><table class="heat">
<tr><th></th>
{% for tag in map.rows %}
<th scope="col"{% if turned %} class="turned"{% endif %}><span>{{ tag or "(none)" }}</span></th>
{% endfor %}
</tr>
{% for gold, cells in map.rows.items() %}
<tr><th scope="row">{{ gold or "(none)" }}</th>
  {% for cell in cells %}
  {% if cell.tokens %}
  <td style="--level: {{ '%.2f' % cell.heat }}" title="{{ gold }} tagged as {{ cell.predicted }}">
  {{- "{:,}".format(cell.tokens) }}</td>
  {% elif cell.predicted == gold %}
  <td class="diagonal">·</td>
  {% else %}
  <td></td>
  {% endif %}
  {% endfor %}
</tr>
{% endfor %}
</table></div>
{% endmacro %}

{% macro errors(confusions) %}
<p>The commonest confusions, <span class="gold">gold</span> →
<span class="predicted">predicted</span>, each with the words that it most often happens to.</p>
<div class="scroll"><table class="errors">
{% for confusion in confusions %}
<tbody>
  {% for example in confusion.examples %}
  <tr>
    {% if loop.first %}
    <th rowspan="{{ loop.length }}"><span class="gold">{{ confusion.gold }}</span> →
    <span class="predicted">{{ confusion.predicted or "(none)" }}</span><br>
    {{ "{:,}".format(confusion.tokens) }} in all</th>
    {% endif %}
    <td class="left"><bdi>{{ example.left }}</bdi></td>
    <td><mark><bdi>{{ example.word }}</bdi></mark> <bdi>{{ example.right }}</bdi></td>
    <td class="count">×{{ "{:,}".format(example.tokens) }}</td>
  </tr>
  {% endfor %}
</tbody>
{% endfor %}
</table></div>
{% endmacro %}
"""

_BODY = """
<h1>{{ report.model }}</h1>
<p>Accuracy of <b>{{ report.attr }}</b> in percent, with gold tokens and sentence boundaries:
overall, on words known and unknown to the model, and on whole sentences.</p>
{{ figures(tables.corpora_table(report), "headline") }}
{% for note in report.notes %}
<p class="note">{{ note }}</p>
{% endfor %}
{% if report.against %}
<h3>Against {{ report.against }}</h3>
<p>The p-value is from a two-sided randomisation test, paired by sentence.</p>
{{ figures(tables.comparison_table(report)) }}
{% endif %}

{% for result in report.results %}
{% set scores = result.scores %}
<section>
<h2>{{ result.corpus }}</h2>
<p>Errors: {{ "{:,}".format(scores.errors) }} of {{ "{:,}".format(scores.tokens) }} tokens.
{{ tables.coverage(result) }}</p>
{% if scores.merged %}
{{ figures(tables.merges_table(scores)) }}
{% endif %}
{% if scores.errors %}
<h3>Confusions</h3>
{{ heat(heat_map(scores)) }}
<h3>Errors in context</h3>
{{ errors(scores.confusions(most=10, examples=4)) }}
{% endif %}
<details><summary>Precision and recall by tag</summary>
{{ figures(tables.tags_table(scores)) }}
</details>
</section>
{% endfor %}
"""

_HEAD = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Evaluation of {{ report.model }}</title>
"""

TEMPLATE = f"{_HEAD}{_MACROS}<style>{_STYLE}</style>\n</head>\n<body>{_BODY}</body>\n</html>"
