# Ctrl-C and other signals. scripts/test-zsh-module runs these and explains the form.

## Ctrl-C returns to the prompt, with the variables as far as they got
zmodload zsh/zpty
zpty shell 'PS1=ready: zsh -fi +Z'
await() { zpty -r shell seen "*$1*"; }
enter() { await ready:; zpty -w shell $1; }
enter "module_path+=($library:h); zmodload zlet"
enter 'spin() { (( n++ )); print spin$(( 1 ))ning; while :; do (( n++ )); done; }'
enter 'waits() { m=1; print wait$(( 1 ))ing; read line; m=2; }'
enter 'zlet --call spin; skipped=no'
await spin1ning; zpty -wn shell $'\C-c'
enter 'result="$? $(( n > 0 )) ${skipped-yes}"; zlet --call waits'
await wait1ing; zpty -wn shell $'\C-c'
enter 'print "<$result $m $(zlet "6 * 7")>" end$(( 1 ))'
await end1
print -r -- ${${seen##*<}%>*} #> 130 1 yes 1 42
zpty -d shell

## a signal without a trap ends a script, after its output
cat >script <<'END'
module_path+=($library:h); zmodload zlet
zlet -c 'print $$ >&2; print buffered; while :; do :; done'
print never
END
{ zsh -f script 2>&1; print "status $?"; } 2>/dev/null | { read pid; sleep 0.5; kill $pid; cat; }
#> buffered
#> status 143

## a trap runs before the next command, and sees the variables
cat >script <<'END'
module_path+=($library:h); zmodload zlet
trap 'print "trapped $n"; n=3' TERM
trap 'print "other $(( n > 1 ))"' USR1
trap '' HUP
zlet -c 'n=1; print $$ >&2; read line; n=2; print going >&2; while :; do :; done' <input
print "status $? $n"
END
mkfifo input
zsh -f script 2>&1 | {
    exec 3>input
    read pid; kill -HUP $pid; kill -USR1 $pid; print >&3
    read going; kill $pid; sort
}
#> other 1
#> status 143 3
#> trapped 2

## a signal stops a run whose reader has stopped reading
cat >script <<'END'
module_path+=($library:h); zmodload zlet
trap 'print stopped >report' TERM
zlet -c 'print $$; while :; do print more; done'
END
mkfifo report
zsh -f script | { read pid; sleep 0.5; kill $pid; cat report; } #> stopped
