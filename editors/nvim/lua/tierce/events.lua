-- Connects Neovim's events to the plug-in. None of this is in the client's configuration, which a user may
-- replace.
local M = {}

local CERTIFICATES =
  '{*.{lrat,drat,rup,drup,lpr,dpr,pr,lsr,dsr,sr,frat,witness.json,census,optimum,equivalence},claims.json}'
local COMPRESSED = '.{gz,xz,lzma,bz2,zst}'

local group = vim.api.nvim_create_augroup('tierce.events', {})

---@param events string|string[]
---@param description string
---@param callback fun(buffer: integer, event: vim.api.keyset.create_autocmd.callback_args)
---@param options? vim.api.keyset.create_autocmd
local function on(events, description, callback, options)
  vim.api.nvim_create_autocmd(events, vim.tbl_extend('error', options or {}, {
    desc = description,
    group = group,
    callback = function(event)
      callback(event.buf, event)
    end,
  }))
end

---@param buffer integer
---@return boolean
local function is_formula(buffer)
  return vim.bo[buffer].filetype == 'dimacs'
end

---Returns the client of an `LspAttach` or an `LspDetach`, if it is one of Tierce's.
---@param event vim.api.keyset.create_autocmd.callback_args
---@return vim.lsp.Client?
local function client_of(event)
  local client = vim.lsp.get_client_by_id(event.data.client_id)
  return client and require('tierce.server').is_ours(client) and client or nil
end

---Shows that the file has come to differ from the buffer, or to agree with it.
---@param buffer integer
local function show_state_of_file(buffer)
  local client = require('tierce.server').of(buffer)
  if client then
    if require('tierce.disk').has_changed(buffer) then
      require('tierce.lenses').outdate(buffer)
    end
    require('tierce.lenses').refresh(client, buffer)
  end
  require('tierce.status').announce(buffer)
end

---@param buffer integer
local function watch_if_formula(buffer)
  local disk = require('tierce.disk')
  if not is_formula(buffer) or not require('tierce.server').is_file(buffer) then
    disk.unwatch(buffer)
    return
  end
  disk.watch(buffer, show_state_of_file)
  -- This autocommand is made late, so that it runs after the one that compresses the file.
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  on('BufWritePost', 'Tell the buffer\'s own writing from a generator\'s', function(_, event)
    if event.match == vim.fs.normalize(vim.api.nvim_buf_get_name(buffer), { expand_env = false }) then
      disk.note_agreement(buffer)
      show_state_of_file(buffer)
    end
  end, { buffer = buffer })
end

local function follow_clients()
  on('LspAttach', 'Follow the edits of a formula', function(buffer, event)
    local client = client_of(event)
    if client then
      vim.b[buffer].tierce_has_lost_server = nil
      require('tierce.filter').install(client)
      if client.name == 'tierce' then
        require('tierce.edits').follow(buffer)
      end
    end
  end)
  on('LspDetach', 'Remove the lenses, and say if the server has died', function(buffer, event)
    local client = client_of(event)
    if client then
      require('tierce.lenses').clear(buffer)
      require('tierce.restart').note_detach(client, buffer)
    end
  end)
  on('BufFilePre', 'Close a formula under its old name', function(buffer)
    require('tierce.edits').close_for_renaming(buffer)
  end, { nested = true })
  on('BufFilePost', 'Open a formula under its new name', function(buffer)
    require('tierce.edits').open_renamed(buffer)
  end, { nested = true })
  on('OptionSet', 'Send a formula anew once its lines end in another way', function()
    require('tierce.edits').reopen(vim.api.nvim_get_current_buf())
  end, { pattern = 'fileformat', nested = true })
end

local function follow_files()
  on('BufReadPre', 'Note which file is read, which may turn out to be a formula', function(buffer)
    require('tierce.disk').note_agreement(buffer)
  end)
  on('BufReadPost', 'Outdate the verdict on a formula that is read anew', function(buffer)
    if is_formula(buffer) then
      require('tierce.status').note_reload(buffer)
    end
  end)
  on({ 'FileType', 'BufReadPost', 'BufFilePost' }, 'Watch the file of a formula', watch_if_formula)
  on('BufUnload', 'Stop watching the file of a formula', function(buffer)
    require('tierce.disk').unwatch(buffer)
  end)
end

local function follow_certificates()
  local certificates = { pattern = { CERTIFICATES, CERTIFICATES .. COMPRESSED } }
  on({ 'BufReadPost', 'BufWritePost' }, 'Offer to check a certificate', function(buffer, event)
    local is_enabled = not vim.lsp.is_enabled or vim.lsp.is_enabled('tierce')
    -- The pattern is matched with the file that is written, which need not be the buffer's.
    local is_own_file = vim.fs.basename(event.match) == vim.fs.basename(vim.api.nvim_buf_get_name(buffer))
    if is_enabled and is_own_file then
      vim.schedule(function()
        require('tierce.certificate').attach(buffer)
        require('tierce.certificate').refresh_lens(buffer)
      end)
    end
  end, certificates)
  on({ 'TextChanged', 'InsertLeave' }, 'Keep the lens of a certificate on its first line', function(buffer)
    require('tierce.certificate').refresh_lens(buffer)
  end, certificates)
end

function M.register()
  follow_clients()
  follow_files()
  follow_certificates()
  on('BufEnter', 'Have the formula whose verdict is shown solved first', function(buffer)
    require('tierce.solving').focus(buffer)
  end)
  -- A plug-in manager may load this after the first files.
  for _, info in ipairs(vim.fn.getbufinfo({ bufloaded = 1 })) do
    if is_formula(info.bufnr) then
      watch_if_formula(info.bufnr)
    end
  end
end

return M
