# Runs the steps of one job, in Julia 1.6 or later. docs/architecture.md describes the protocol.

# As a package on the load path, the helpers answer `using ForgeStudio` from any module. They are
# not precompiled, since they hold this session's token.
pushfirst!(LOAD_PATH, @__DIR__)
using ForgeStudio

"Loads a step into a module of its own, so that two steps can both define `run`."
function call_module(path::String, config_path::String)::Vector{String}
    name = gensym(:Step)
    scope = Core.eval(Main, :(module $name end))
    Core.eval(scope, :(using ForgeStudio))
    loaded = Base.include(scope, path)
    result = Base.invokelatest(() -> find_run(scope, loaded, path)(config_path))
    result isa AbstractString && return String[abspath(result)]
    if !(result isa Union{AbstractVector,Tuple}) || !all(item -> item isa AbstractString, result)
        error("run in $path must return a list of the paths that it wrote")
    end
    return String[abspath(item) for item in result]
end

"The file defines `run` at its top level, or in the module that it ends with."
function find_run(scope::Module, loaded, path::String)::Function
    for candidate in (scope, loaded)
        if candidate isa Module && isdefined(candidate, :run) && getfield(candidate, :run) !== Base.run
            return getfield(candidate, :run)
        end
    end
    error("$path must define run(config_path)")
end

function run_step(request::Dict{String,Any})::Nothing
    load_path, project = copy(LOAD_PATH), Base.ACTIVE_PROJECT[]
    append!(LOAD_PATH, request["roots"])
    try
        outputs = cd(() -> call_module(request["module_path"], request["config_path"]), request["output_dir"])
        Base.Libc.flush_cstdio()
        ForgeStudio.send("ok"; output_paths = outputs, packages = environment_files())
    catch failure
        trace = catch_backtrace()
        ForgeStudio.send("error"; message = Base.invokelatest(sprint, showerror, failure, trace))
    finally
        copy!(LOAD_PATH, load_path)
        Base.ACTIVE_PROJECT[] = project
    end
    return nothing
end

"The manifest of the active project changes when its packages do."
function environment_files()::Vector
    project = Base.active_project()
    project === nothing && return []
    return [(label = "the Julia environment", path = joinpath(dirname(project), "Manifest.toml"))]
end

function main()::Nothing
    file = joinpath(ForgeStudio.FOLDER, "request.json")
    ForgeStudio.send("ready"; version = string(VERSION))
    while true
        if !isfile(file)
            sleep(0.02)
            continue
        end
        request = forge_read_config(file)
        rm(file)
        request["type"] == "run" || return nothing
        run_step(request)
    end
end

main()
