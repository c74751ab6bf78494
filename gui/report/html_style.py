"""The HTML report's style sheet."""

from dataclasses import asdict
from string import Template

from viewfield.gui.report.text_styles import FONT_FAMILIES
from viewfield.gui.theme import LIGHT

STYLE = Template("""
* { box-sizing: border-box; print-color-adjust: exact; }
body { max-width: 880px; margin: 0 auto; padding: 40px 24px; color: $text; background: $panel;
  font: 15px/1.45 $families, sans-serif; overflow-wrap: break-word; }
h1 { font-size: 2.2em; line-height: 1.2; margin: 0 0 .5em; }
h2 { font-size: 1.5em; margin: 1.8em 0 .4em; }
h3 { font-size: 1.05em; margin: 1.2em 0 .3em; }
h2, h3, p { break-after: avoid; }
p { margin: 0 0 .5em; white-space: pre-line; }
img { display: block; width: 100%; height: auto; margin: .6em 0; }
nav { margin-top: 1.5em; padding-top: 1em; border-top: 1px solid $line;
  display: flex; flex-wrap: wrap; gap: .3em 1.4em; }
a, .kind { color: $accent; text-decoration: none; }
.quiet, dt, th, .note { color: $muted; font-size: .88em; }
.verdict { padding: .8em 1.3em; margin-bottom: 1em; border-left: 4px solid var(--ink);
  background: color-mix(in srgb, var(--ink) 8%, $panel); --ink: $muted; }
.verdict.met { --ink: $good; }
.verdict.amber { --ink: $amber; }
.verdict.unmet { --ink: $bad; }
.verdict strong { font-size: 1.6em; color: var(--ink); }
.verdict p { margin: 0; }
dl { display: grid; grid-template-columns: repeat(var(--columns), minmax(0, 1fr));
  gap: .5em 1em; margin: .8em 0; }
dd { margin: 0; }
.large dt { color: $text; font-size: 1em; }
.large dt + dd { font-size: 2em; font-weight: bold; line-height: 1.2; }
.scroll { overflow-x: auto; margin-bottom: 1.2em; }
table { width: 100%; border-collapse: collapse; font-size: .92em; }
th, td { padding: .35em .6em; text-align: left; vertical-align: top; white-space: pre-line;
  border-bottom: 1px solid $line; }
th { border-color: $text; }
tr > :first-child { padding-left: 0; }
tr > :last-child { padding-right: 0; }
.figure { text-align: right; }
td.figure { white-space: nowrap; }
td.long, th.long { overflow-wrap: anywhere; white-space: pre-line; min-width: 9em; }
.totalled tbody tr:last-child td { font-weight: bold; border-color: $text; }
.cover h1 { font-size: 3em; }
.cover dl { grid-template-columns: 9em minmax(0, 1fr); margin-top: 1.5em; }
.cover dt { font-size: 1em; }
.cover dd { white-space: pre-line; }
.logo { width: auto; max-width: 240px; max-height: 84px; margin: 0 0 2.5em; }
.alarm { color: $bad; }
tr, article, dl, img, .verdict { break-inside: avoid; }
@media screen and (max-width: 600px) { dl { grid-template-columns: 1fr 1fr; } }
@page { margin: 15mm;
  @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt sans-serif; } }
@media print {
  body { max-width: none; padding: 0; font-size: 12px; }
  header img { max-height: 36vh; object-fit: contain; }
  header .logo { max-height: 84px; }
  header, .cover { break-after: page; }
  nav { display: none; }
  .scroll { overflow: visible; }
}
""").substitute(asdict(LIGHT), families=", ".join(f'"{name}"' for name in FONT_FAMILIES))
