if exists("b:current_syntax")
  finish
endif

syntax keyword relationalKeyword let in type assume loop
syntax keyword relationalInclude import
syntax keyword relationalConditional if then else
syntax keyword relationalType ALL EXI LFP GFP TOP BOT
syntax match relationalOperator /\$\|=>\|->\||>\|<:\|[|&\\*]/
syntax match relationalTag /<\k\+>/
syntax match relationalNumber /\<\d\+\>\|@/
syntax match relationalString /"[^"]*"/
syntax match relationalComment "//.*" contains=@Spell

highlight default link relationalKeyword Keyword
highlight default link relationalInclude Include
highlight default link relationalConditional Conditional
highlight default link relationalType Type
highlight default link relationalOperator Operator
highlight default link relationalTag Tag
highlight default link relationalNumber Number
highlight default link relationalString String
highlight default link relationalComment Comment

let b:current_syntax = "relational"
