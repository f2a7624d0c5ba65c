# Does what its parameter `act` says, for the conformance suite.
using ForgeStudio
include("subject_helper.jl")

function run(config_path)
    config = forge_read_config(config_path)
    act = forge_param(config, "act"; default = "")
    if act == "report"
        forge_log(:warn, "%d%% of %s", 50, "it")
        forge_log(:info, "100% plain é")
        forge_progress("bar", 1, 4, "Working"; postfix = "soon")
        forge_progress_done("bar")
        forge_convergence("cg", 3, 1e-20, NaN; psnr = 30)
        forge_image_preview("look", 3, [0 0; 0 0; 0 7])
    elseif act == "noise"
        println("FORGE_RESP:{\"type\":\"ok\",\"output_paths\":[]}")
        write(stdout, "bad \xff\xfe bytes\n")
        println("x"^1_000_000)
        read(stdin, String)
        print("no newline")
    elseif act == "raise"
        error("the coils are tangled")
    elseif act == "die"
        println("last words")
        print("FORGE_RESP:{\"type\":\"o")
        exit(3)
    elseif act == "sleep"
        child = Base.run(`$(Base.julia_cmd()) -e "sleep(600)"`; wait = false)
        println("child ", getpid(child))
        sleep(600)
    end
    path = joinpath(config["output_dir"], config["step_id"] * ".txt")
    beside = read(joinpath(@__DIR__, "beside.txt"), String)
    write(path, read(config["input_paths"][1], String) * beside * greeting() * forge_param(config, "text"; default = "unset"))
    return [path]
end
