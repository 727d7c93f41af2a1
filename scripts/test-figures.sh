#!/usr/bin/env bash
# Puts knightloop's pictures through the programs that authors and publishers use.
# usage: test-figures.sh [DIRECTORY]   (keeps the pictures there; needs pdflatex, poppler-utils and librsvg2-bin)
set -euo pipefail
knightloop=$(realpath "${KNIGHTLOOP:-$(dirname "$0")/../target/release/knightloop}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p "${1:-$scratch}"
cd "${1:-$scratch}"

fail() {
  echo "test-figures: $*" >&2
  exit 1
}

# Every font is an embedded subset, and none is of Type 3.
fonts_pass() {
  pdffonts "$1" 2>complaints | tail -n +3 >fonts
  [[ ! -s complaints ]] || fail "poppler complains of $1: $(<complaints)"
  grep -Eq '^[A-Z]{6}\+DejaVuSans +CID TrueType +Identity-H +yes yes yes' fonts || fail "$1 lacks its font"
  if grep 'Type 3' fonts || grep -v 'yes yes' fonts; then fail "a publisher would reject a font of $1"; fi
}

says() {
  [[ $(pdftotext "${@:3}" "$1" -) == *"$2"* ]] || fail "$1 does not say: $2"
}

title='Rösselsprung & <ход коня> ♞ (100%) \ #1'
"$knightloop" tour --board 8x8 >tour.txt
for format in pdf svg png; do
  "$knightloop" draw --file tour.txt --paper fit --title "$title" --output "figure.$format"
done
fonts_pass figure.pdf
says figure.pdf "$title"
says figure.pdf "A closed knight's tour of the 8x8 board"

cat >paper.tex <<'END'
\documentclass{article}
\usepackage{graphicx}
\newsavebox\picturebox
\newcommand\measured[1]{\sbox\picturebox{\includegraphics{#1}}\typeout{width of #1: \the\wd\picturebox}}
\begin{document}
\measured{figure.pdf}\measured{figure.png}
\noindent The figure stands at its own size, in a frame that shows its margins.
\begin{center}\setlength\fboxsep{0pt}\fbox{\includegraphics{figure.pdf}}\end{center}
\end{document}
END
pdflatex -interaction=nonstopmode -halt-on-error paper.tex >/dev/null || fail "pdflatex failed: $(tail paper.log)"
if grep -Ei 'warning|overfull' paper.log; then fail "pdflatex warns"; fi
width() { sed -n "s/^width of figure.$1: \([0-9]*\).*/\1/p" paper.log; }
difference=$(($(width pdf) - $(width png)))
((difference * difference <= 1)) || fail "the PNG prints $(width png) points wide, and the PDF $(width pdf)"
fonts_pass paper.pdf
says paper.pdf "$title"
echo "pdflatex: ok"

rsvg-convert figure.svg --output figure-by-librsvg.png
"$knightloop" tour --board 900x900 | "$knightloop" draw --output large.svg
rsvg-convert large.svg --width 600 --output large-by-librsvg.png
"$knightloop" tour --board 3x10000 | "$knightloop" draw --output long.svg
rsvg-convert long.svg --output long-by-librsvg.png
echo "librsvg: ok"

"$knightloop" tour --board 3x2000 | "$knightloop" draw --output long.pdf
says long.pdf "cut into"
echo "long boards: ok"

for paper in a4 letter; do
  "$knightloop" puzzle --board 6x6 --number 6 --paper "$paper" --output "worksheet-$paper.pdf"
  fonts_pass "worksheet-$paper.pdf"
  [[ $(pdfinfo "worksheet-$paper.pdf") =~ Pages:\ +2$'\n' ]] || fail "six puzzles and their answers need two pages"
  says "worksheet-$paper.pdf" "Puzzle 6" -f 1 -l 1
  says "worksheet-$paper.pdf" "answers" -f 2 -l 2
done
echo "worksheet: ok"
