set -e
inner() { { false && true } }
outer() { inner && true }
outer
print still running

#? 1
