if exists("b:current_syntax")
  finish
endif

syntax keyword relationalKeyword let in type assume loop
syntax keyword relationalInclude import
syntax keyword relationalConditional if then else
syntax keyword relationalType ALL EXI LFP GFP TOP BOT
syntax match relationalOperator /\$\|=>\|<:\|::\|\.\.\|[=!<>]=\|[-+*/%<>!|&\\]/
syntax keyword relationalBoolean true false
" These four are names unless a name follows them.
syntax match relationalKeyword /\<\%(rec\|and\|with\|as\)\ze\s\+\%(\%(in\|if\|then\|else\)\>\)\@!\K/
syntax match relationalTag /<\k\+>/
syntax match relationalNumber /\<\d\+\>\|@/
syntax region relationalString start=/"/ end=/"\|$/ contains=relationalEscape
syntax match relationalEscape /\\\%(u\x\{4}\|.\)/ contained
syntax match relationalString /\%(\<import\s*\)\@<="[^"]*"/
syntax match relationalComment "//.*" contains=@Spell

highlight default link relationalKeyword Keyword
highlight default link relationalInclude Include
highlight default link relationalConditional Conditional
highlight default link relationalType Type
highlight default link relationalOperator Operator
highlight default link relationalTag Tag
highlight default link relationalNumber Number
highlight default link relationalString String
highlight default link relationalEscape SpecialChar
highlight default link relationalBoolean Boolean
highlight default link relationalComment Comment

let b:current_syntax = "relational"
