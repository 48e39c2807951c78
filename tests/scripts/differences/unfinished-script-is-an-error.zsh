print one &&

#! parse error
#? 1
