"The helpers that a Julia module uses. They need nothing beyond the standard library."
module ForgeStudio

__precompile__(false)

import Printf

export forge_read_config, forge_param, forge_log, forge_progress, forge_progress_done, forge_convergence, forge_image_preview

include("ForgeJSON.jl")

const TOKEN = ENV["FORGE_STUDIO_TOKEN"]
const FOLDER = ENV["FORGE_STUDIO_SESSION"]
const CHANNEL = stdout  # stays ours if a step redirects its output
const SPOOLED = Threads.Atomic{Int}(0)

function spool(data::Union{String,Vector{Float32}})::String
    name = "spool-$(getpid())-$(Threads.atomic_add!(SPOOLED, 1))"
    write(joinpath(FOLDER, name), data)
    return name
end

"Sends one message. A long one goes through a file, so that the line is written in one piece."
function send(kind::String; fields...)::Nothing
    line = ForgeJSON.encode(merge(NamedTuple{(:token, :type)}((TOKEN, kind)), (; fields...)))
    sizeof(line) > 480 && return send("spooled"; file = spool(line))
    write(CHANNEL, "\nFORGE_RESP:" * line * "\n")
    flush(CHANNEL)
    return nothing
end

"Returns the step's config as a Dict: input_paths, output_dir, params and the facts of the scan."
forge_read_config(path::AbstractString)::Dict{String,Any} = ForgeJSON.decode(read(path, String))

"Returns a parameter, or the default where it is absent or empty."
function forge_param(config::AbstractDict, name::Union{AbstractString,Symbol}, fallback = nothing; default = fallback)
    value = get(config["params"], String(name), nothing)
    unset = value === nothing || (value isa Union{AbstractString,AbstractVector} && isempty(value))
    return unset ? default : value
end

"Logs at :debug, :info, :warn or :error. The text is a printf format only if there are arguments."
function forge_log(level::Union{Symbol,AbstractString}, format::AbstractString, args...)::Nothing
    message = isempty(args) ? format : Printf.format(Printf.Format(format), args...)
    return send("log"; level = string(level), message = message)
end

"Moves a bar; current counts from 1."
forge_progress(id, current::Real, total::Real, label::AbstractString = ""; postfix::AbstractString = "")::Nothing =
    send("progress_tick"; id = string(id), current = current, total = total, label = label, postfix = postfix)

"Completes a bar."
forge_progress_done(id)::Nothing = send("progress_done"; id = string(id))

"Adds one iteration to the charts. Keywords name further metrics."
forge_convergence(id, iteration::Integer, error_norm::Number, penalty::Union{Number,Nothing} = nothing; metrics...)::Nothing =
    send("metrics"; id = string(id), iteration = iteration, values = (; error_norm = error_norm, penalty = penalty, metrics...))

"Shows the middle planes of a real 2-D or 3-D array, indexed [x, y, z]."
function forge_image_preview(id, iteration::Integer, array::AbstractArray{<:Number})::Nothing
    nx, ny, nz = size(array, 1), size(array, 2), size(array, 3)
    volume = view(reshape(array, nx, ny, nz, :), :, :, :, 1)
    step = cld(max(nx, ny, nz), 256)
    planes = Pair{String,Matrix}["axial" => volume[1:step:nx, 1:step:ny, div(nz, 2)+1]]
    if nz > 1
        push!(planes, "coronal" => volume[1:step:nx, div(ny, 2)+1, 1:step:nz])
        push!(planes, "sagittal" => volume[div(nx, 2)+1, 1:step:ny, 1:step:nz])
    end
    sizes = [(name = name, width = size(plane, 1), height = size(plane, 2)) for (name, plane) in planes]
    pixels = Float32[value isa Real ? value : abs(value) for (_, plane) in planes for value in plane]
    return send("image_preview"; id = string(id), iteration = iteration, planes = sizes, file = spool(pixels))
end

end
