print before
print 1 | read n

#! pipe
#? 2
