"Just enough JSON for the protocol, so that no package has to be installed."
module ForgeJSON

const TOKEN = r"\"(?:[^\"\\]++|\\.)*+\"|[][{}]|[^][{}\s,:\"]+"
const ESCAPE = r"\\u[dD][89abAB][0-9a-fA-F]{2}\\u[0-9a-fA-F]{4}|\\u[0-9a-fA-F]{4}|\\."
const CONTROLS = Dict('n' => "\n", 't' => "\t", 'r' => "\r", 'b' => "\b", 'f' => "\f")

"Reads JSON that FORGE Studio wrote. Commas and colons carry nothing there, and are passed over."
decode(text::AbstractString) = take_value!(reverse!([String(found.match) for found in eachmatch(TOKEN, text)]))

function take_value!(tokens::Vector{String})
    token = pop!(tokens)
    if token == "{"
        object = Dict{String,Any}()
        while tokens[end] != "}"
            key = take_value!(tokens)
            object[key] = take_value!(tokens)
        end
        pop!(tokens)
        return object
    elseif token == "["
        items = Any[]
        while tokens[end] != "]"
            push!(items, take_value!(tokens))
        end
        pop!(tokens)
        return isempty(items) ? items : map(identity, items)  # narrows the element type
    end
    startswith(token, '"') && return replace(String(chop(token; head = 1, tail = 1)), ESCAPE => unescape)
    token == "true" && return true
    token == "false" && return false
    token == "null" && return nothing
    whole = tryparse(Int, token)
    return whole === nothing ? parse(Float64, token) : whole
end

function unescape(escape::AbstractString)::String
    escape[2] == 'u' || return get(CONTROLS, escape[2], string(escape[2]))
    units = UInt16[parse(UInt16, escape[start:start+3]; base = 16) for start in 3:6:length(escape)]
    return transcode(String, units)
end

encode(::Nothing)::String = "null"
encode(value::Bool)::String = string(value)
encode(value::Integer)::String = string(value)
encode(value::Real)::String = isfinite(value) ? string(Float64(value)) : "null"
encode(value::Complex)::String = encode(real(value))
encode(value::Symbol)::String = encode(String(value))
encode(items::AbstractVector)::String = "[" * join(map(encode, items), ",") * "]"
encode(object::NamedTuple)::String = "{" * join([encode(key) * ":" * encode(value) for (key, value) in pairs(object)], ",") * "}"

function encode(text::AbstractString)::String
    out = IOBuffer()
    for byte in codeunits(String(text))
        if byte < 0x20 || byte == UInt8('"') || byte == UInt8('\\')
            print(out, "\\u", string(byte; base = 16, pad = 4))
        else
            write(out, byte)
        end
    end
    return "\"" * String(take!(out)) * "\""
end

end
