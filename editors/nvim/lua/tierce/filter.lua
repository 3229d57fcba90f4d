-- Stands between Neovim and a client, where the plug-in does a job in Neovim's place. Neovim has no setting
-- for that.
local changes = require('tierce.changes')
local large = require('tierce.large')
local lenses = require('tierce.lenses')
local server = require('tierce.server')

local M = {}

---@param client vim.lsp.Client
---@param method string
---@param _ table? The parameters.
---@param handler? function
---@param buffer? integer
---@return boolean
local function passes_request(client, method, _, handler, buffer)
  changes.send()
  if not buffer or not client.attached_buffers[buffer] then
    return true
  elseif handler == vim.lsp.codelens.on_codelens then
    lenses.refresh(client, buffer)
    return false
  end
  return not large.take_over(buffer, method, handler)
end

---@param client vim.lsp.Client
---@param method string
---@param params table
---@return boolean
local function passes_notification(client, method, params)
  if method == 'textDocument/didOpen' then
    -- After `:saveas`, Neovim 0.12 also opens the buffer on clients that are not attached to it.
    local buffer = server.buffer_of(client, params.textDocument.uri)
    if not buffer or client.name == server.CHECK_CLIENT then
      return false
    end
    changes.note_opening(buffer)
  end
  return method ~= 'textDocument/didChange'
end

---@param client table
---@param name 'request'|'notify'
---@param passes function
local function wrap(client, name, passes)
  local method = client[name]
  client[name] = function(...)
    -- Older plug-ins call the method without `self`.
    if passes(client, select(... == client and 2 or 1, ...)) then
      return method(...)
    end
    return false
  end
end

---@type table<vim.lsp.Client, true?>
local is_installed = setmetatable({}, { __mode = 'k' })

---@param client vim.lsp.Client
function M.install(client)
  if not is_installed[client] then
    is_installed[client] = true
    wrap(client, 'request', passes_request)
    wrap(client, 'notify', passes_notification)
  end
end

return M
