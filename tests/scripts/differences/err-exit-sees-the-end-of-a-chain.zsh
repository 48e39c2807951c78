set -e
{ true; } && false
print still running

#? 1
