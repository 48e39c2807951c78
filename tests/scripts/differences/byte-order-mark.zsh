print marked

#> marked
