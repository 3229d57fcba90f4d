if exists('b:current_syntax')
  finish
endif

syntax case ignore
syntax match dimacsPositive /+\=\<\d\+\>/
syntax match dimacsNegative /-\d\+\>/
syntax match dimacsTerminator /\<0\+\>/
syntax match dimacsHeader /^\s*p\s\+w\=cnf\>[0-9 \t]*/
syntax match dimacsHard /^\s*h\>/
syntax match dimacsComment /\%(^\|\s\)\@1<=c.*/ contains=@Spell
" SATLIB's files end at a percent sign.
syntax region dimacsIgnored start=/^\s*%/ end=/\%$/

highlight default link dimacsPositive Identifier
highlight default link dimacsNegative Special
highlight default link dimacsTerminator Delimiter
highlight default link dimacsHeader Keyword
highlight default link dimacsHard Keyword
highlight default link dimacsComment Comment
highlight default link dimacsIgnored Comment

" Most colour schemes paint variables and parameters alike, which would hide the signs.
highlight default link @lsp.type.variable.dimacs dimacsPositive
highlight default link @lsp.type.parameter.dimacs dimacsNegative
highlight default link @lsp.type.operator.dimacs dimacsTerminator

let b:current_syntax = 'dimacs'
