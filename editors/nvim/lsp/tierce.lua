---@type vim.lsp.Config
return {
  cmd = { 'tierce', 'lsp' },
  filetypes = { 'dimacs' },
  -- The protocol ends a line at a lone CR, and Neovim shows one inside its line, except in files of old Macs.
  get_language_id = function(buffer)
    return vim.bo[buffer].fileformat == 'mac' and 'dimacs' or 'dimacs-lf'
  end,
  -- Formulas belong to no project, so one server serves them all. Neovim gives every unnamed
  -- buffer the same URI, so those wait for a name.
  root_dir = function(buffer, start)
    if vim.api.nvim_buf_get_name(buffer) ~= '' then
      start()
    end
  end,
  -- The plug-in sends the changes itself, so Neovim need neither track them nor set a timer for each. If the
  -- user replaces this function, only speed is lost.
  on_init = function(client, ...)
    local sync = assert(client.server_capabilities).textDocumentSync --[[@as lsp.TextDocumentSyncOptions]]
    sync.change = require('tierce.server').NO_SYNC
    -- This function hides the one that the user may have set for all servers.
    for _, shared in ipairs(vim.iter({ vim.lsp.config['*'].on_init }):flatten():totable()) do
      shared(client, ...)
    end
  end,
  ---@diagnostic disable-next-line: missing-fields
  flags = { debounce_text_changes = 0 },
  -- The help invites users to replace this function, so nothing else belongs in it.
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end,
  -- These are the commands that the lenses run.
  commands = {
    ['tierce.showConflict'] = function()
      require('tierce.conflict').list()
    end,
    ['tierce.toggleModel'] = function()
      require('tierce.model').toggle()
    end,
    ['tierce.showClaim'] = function(command, context)
      local position = assert(command.arguments)[2] --[[@as lsp.Position]]
      require('tierce.conflict').list_for_claim(context.bufnr, position)
    end,
    ['tierce.cancel'] = function()
      require('tierce.solving').cancel()
    end,
    ['tierce.solveLonger'] = function()
      require('tierce.solving').solve_longer()
    end,
    ['tierce.check'] = function(_, context)
      require('tierce.certificate').check(context.bufnr)
    end,
    -- A lens that only informs has no command, but Neovim 0.12 runs it all the same.
    [''] = function(command)
      vim.notify(command.title)
    end,
  },
  handlers = {
    ['window/showMessage'] = function(_, shown)
      local levels = { vim.log.levels.ERROR, vim.log.levels.WARN }
      vim.notify(shown.message, levels[shown.type] or vim.log.levels.INFO)
    end,
    ['textDocument/publishDiagnostics'] = function(...)
      require('tierce.large').publish_diagnostics(...)
    end,
    ['tierce/status'] = function(_, status, context)
      require('tierce.status').receive(status, context.client_id)
    end,
  },
}
