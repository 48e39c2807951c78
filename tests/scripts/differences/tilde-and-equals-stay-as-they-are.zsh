print ~ ~/notes =zsh

#> ~ ~/notes =zsh
