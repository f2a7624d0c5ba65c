def greeting():
    return "hello "
