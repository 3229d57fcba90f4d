-- Finding the server, asking it, and saying why there is none.
local M = {}

-- This is the name of the client that certificates have.
M.CHECK_CLIENT = 'tierce-check'

-- This is `TextDocumentSyncKind.None`, by which Neovim tracks no changes. Neovim 0.11 groups clients by the
-- kind's spelling, and once the group "0" exists, it fails to close a buffer whose server is still starting.
---@type any
M.NO_SYNC = -0.0

M.INSTALL = 'Install the wheel of Tierce, run `cargo install --locked --path .` in its source, '
  .. 'or see `:help tierce-settings`.'

---@param buffer integer
---@return vim.lsp.Client?
function M.of(buffer)
  return vim.lsp.get_clients({ name = 'tierce', bufnr = buffer })[1]
end

---Says whether a client is one of the plug-in's two.
---@param client vim.lsp.Client
---@return boolean
function M.is_ours(client)
  return client.name == 'tierce' or client.name == M.CHECK_CLIENT
end

---Returns the configuration with the user's changes, in the form that `vim.lsp.start` takes.
---@return vim.lsp.ClientConfig
function M.config()
  local config = vim.deepcopy(vim.lsp.config.tierce) --[[@as vim.lsp.ClientConfig]]
  config.root_dir = type(config.root_dir) == 'string' and config.root_dir or nil
  return config
end

---Says whether the buffer has a name, and is no terminal, help page or the like.
---@param buffer integer
---@return boolean
function M.is_file(buffer)
  return vim.bo[buffer].buftype == '' and vim.api.nvim_buf_get_name(buffer) ~= ''
end

---@param buffer integer
---@return lsp.TextDocumentIdentifier
function M.document(buffer)
  return { uri = vim.uri_from_bufnr(buffer) }
end

---Returns the client's buffer that has this URI. `vim.uri_to_bufnr` would bring back one that has been wiped
---out.
---@param client vim.lsp.Client
---@param uri string
---@return integer?
function M.buffer_of(client, uri)
  local path = vim.uri_to_fname(uri)
  local buffer = vim.fn.bufexists(path) == 1 and vim.fn.bufadd(path)
  return buffer and client.attached_buffers[buffer] and buffer or nil
end

---Returns the name of the buffer's file, fit to be shown.
---@param buffer integer
---@return string
function M.name_of(buffer)
  return vim.fn.strtrans(vim.fs.basename(vim.api.nvim_buf_get_name(buffer)))
end

---Returns the column of a position in bytes, from 0.
---@param client vim.lsp.Client
---@param buffer integer
---@param position lsp.Position
---@return integer
function M.column(client, buffer, position)
  local line = vim.api.nvim_buf_get_lines(buffer, position.line, position.line + 1, false)[1] or ''
  local encoding = client.offset_encoding --[[@as 'utf-8'|'utf-16'|'utf-32']]
  return vim.str_byteindex(line, encoding, position.character, false)
end

---Returns the configured program, or nil if a function starts the server.
---@return string?
function M.program()
  local command = vim.tbl_get(vim.lsp.config.tierce or {}, 'cmd')
  return type(command) == 'table' and command[1] or nil
end

---@return string? message Nil if the program is there.
function M.missing()
  local program = M.program()
  if program and vim.fn.executable(program) == 0 then
    return ('cannot find the program `%s`. %s'):format(program, M.INSTALL)
  end
end

---@param message string
function M.complain(message)
  vim.notify('Tierce: ' .. message, vim.log.levels.WARN)
end

---Returns the buffer's client, or tells the user why there is none.
---@param buffer integer
---@return vim.lsp.Client?
function M.needed_for(buffer)
  local client = M.of(buffer)
  if client then
    return client
  elseif vim.bo[buffer].filetype ~= 'dimacs' then
    M.complain('this buffer is not known as a formula; if it is one, `:set filetype=dimacs`')
  elseif vim.api.nvim_buf_get_name(buffer) == '' then
    M.complain('write the buffer to a file first')
  else
    M.complain(M.missing() or 'the server is not running; try `:TierceRestart`')
  end
end

---Runs a command of the server on a buffer, and tells the user if it fails.
---@param client vim.lsp.Client
---@param buffer integer
---@param command string
---@param argument? any The argument that follows the buffer's URI.
---@param on_result? fun(result: any)
function M.execute(client, buffer, command, argument, on_result)
  local params = { command = command, arguments = { vim.uri_from_bufnr(buffer), argument } }
  client:request('workspace/executeCommand', params, function(failure, result)
    if failure then
      M.complain(failure.message)
    elseif on_result and vim.api.nvim_buf_is_loaded(buffer) then
      on_result(result)
    end
  end, buffer)
end

return M
