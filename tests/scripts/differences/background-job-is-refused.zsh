print before
true &

#! &
#? 2
