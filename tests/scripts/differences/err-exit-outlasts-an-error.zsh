stray() { setopt err_exit; break; }
eval 'if stray; then :; fi'
echo not reached

#! not in while
#? 1
