print before
print 1 > out.txt

#! redirection
#? 2
