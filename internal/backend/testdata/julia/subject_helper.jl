greeting() = "hello "
